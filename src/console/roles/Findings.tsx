import { CircleCheck } from "lucide-react";
import { useState } from "react";
import { Link } from "react-router";
import { usePages } from "../api/asking.js";
import { Card } from "../parts/Card.js";
import { Empty } from "../parts/Empty.js";
import { PagedList } from "../parts/PagedList.js";
import { SearchField } from "../parts/SearchField.js";
import { place, treeOf } from "../shell/places.js";
import { nameOf } from "../words/names.js";
import { localised } from "../words/time.js";
import { FINDINGS } from "./operations.js";

const KINDS: Partial<Record<string, string>> = {
  UNHOLDABLE_ROLE: "A role that nobody could hold",
  UNUSABLE_RULE: "A rule that can never apply",
  UNDERCUT_CONSENT: "A way round an approval",
  PERMANENT_DELEGATION: "A loan for over a year",
  TOO_FEW_HOLDERS: "A role that too few people hold",
  EQUAL_ROLES: "Roles that are the same",
  MISSING_EDGE: "A role that lies within another",
  REDUNDANT_EDGE: "A link that adds nothing",
  REDUNDANT_PERMISSION: "A permission given twice",
};

/** Those about one role take no room if there are none. */
export function Findings({ role }: { role?: string }) {
  const [search, setSearch] = useState("");
  const pages = usePages(FINDINGS, { role, search }, ({ findings }) => findings, { keepsLast: true, isStill: true });
  if (role && pages.nodes.length === 0) return null;
  const nothing = (
    <Empty icon={CircleCheck} title="Nothing found">
      {search ? "Try another word." : "Look again when the policy has changed."}
    </Empty>
  );
  return (
    <Card
      title="Worth a look"
      count={pages.total}
      aside={!role && <SearchField label="Search findings" value={search} onChange={setSearch} />}
    >
      <PagedList pages={pages} empty={nothing}>
        {({ kind, message, roles, grant }, index) => (
          <li key={index} className="row">
            <div className="two-lines">
              <strong>{KINDS[kind] ?? kind}</strong>
              <small>{localised(message)}</small>
              <p className="actions finding-links">
                {roles.slice(0, 4).map((each) => (
                  <Link key={each.id} to={place("/roles", { role: each.id })}>
                    {nameOf(each)}
                  </Link>
                ))}
                {grant && <Link to={treeOf(grant.id)}>See the tree</Link>}
              </p>
            </div>
          </li>
        )}
      </PagedList>
    </Card>
  );
}
