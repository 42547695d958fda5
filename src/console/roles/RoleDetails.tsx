import { KeyRound } from "lucide-react";
import { useState } from "react";
import { useAnswer, usePages } from "../api/asking.js";
import { Badge } from "../parts/Badge.js";
import { Card } from "../parts/Card.js";
import { Empty } from "../parts/Empty.js";
import { PagedList } from "../parts/PagedList.js";
import { SearchField } from "../parts/SearchField.js";
import { useViewer } from "../session/viewer.js";
import { listed, nameOf, number, someNames } from "../words/names.js";
import { Facts } from "./Facts.js";
import { Findings } from "./Findings.js";
import { ROLE, ROLE_PERMISSIONS } from "./operations.js";

export function RoleDetails({ id }: { id: string }) {
  const reads = useViewer().may("read");
  const [search, setSearch] = useState("");
  const node = useAnswer(ROLE, { id, reads }).data?.roleGraph.nodes[0];
  const pages = usePages(ROLE_PERMISSIONS, { id, search }, ({ permissions }) => permissions, { keepsLast: true });
  if (!node) return null;
  const { role, directCount, effectiveCount, domains = [] } = node;
  return (
    <>
      <Facts
        title={nameOf(role)}
        facts={{
          Purpose: role.description,
          Id: role.id,
          Permissions: `${number(directCount)} of its own, ${number(effectiveCount)} in all`,
          Includes: someNames(role.juniors, 8),
          "Included in": someNames(role.seniors, 8),
          Abilities: someNames(role.abilities, 8),
          "In domains": listed(domains, { most: 8 }),
        }}
      />
      <Card
        title="Permissions"
        count={pages.total}
        aside={<SearchField label="Search its permissions" value={search} onChange={setSearch} />}
      >
        <PagedList
          pages={pages}
          empty={
            <Empty icon={KeyRound} title="None">
              {search ? "Try another word." : "An administrator adds them in the policy."}
            </Empty>
          }
        >
          {(permission) => (
            <li key={permission.id} className="row">
              <div className="two-lines">
                <span>{nameOf(permission)}</span>
                {permission.name && <small>{permission.id}</small>}
              </div>
              {!permission.delegable && <Badge text="Cannot be lent" />}
            </li>
          )}
        </PagedList>
      </Card>
      <Findings role={id} />
    </>
  );
}
