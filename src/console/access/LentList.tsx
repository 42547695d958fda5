import { Send } from "lucide-react";
import { Link } from "react-router";
import { MS_BETWEEN_TALLIES, usePages } from "../api/asking.js";
import { GrantRow } from "../grants/GrantRow.js";
import { Card } from "../parts/Card.js";
import { Empty } from "../parts/Empty.js";
import { PagedList } from "../parts/PagedList.js";
import { AddressSearch } from "../shell/AddressSearch.js";
import { place, useDetails } from "../shell/places.js";
import { cautionsOf, spanOf, whatOf } from "../words/grants.js";
import { holderName } from "../words/names.js";
import { LENT } from "./operations.js";

export function LentList() {
  const [{ lent: search }] = useDetails();
  const pages = usePages(LENT, { search }, ({ me }) => me?.delegations, { keepsLast: true, every: MS_BETWEEN_TALLIES });
  const searchField = <AddressSearch label="Search what I have lent" name="lent" />;
  const nothing = (
    <Empty icon={Send} title={search ? "Nothing matches" : "You have lent nothing"}>
      {search ? "Try another word." : "Going away? Choose Lend access, and a colleague can cover for you."}
    </Empty>
  );
  return (
    <Card
      title="What I have lent"
      count={pages.total}
      aside={(search !== undefined || (pages.total ?? 0) > 10) && searchField}
    >
      <PagedList pages={pages} empty={nothing}>
        {(grant) => (
          <GrantRow
            key={grant.id}
            grant={grant}
            note={[`To ${holderName(grant.holder)}, ${spanOf(grant)}`, ...cautionsOf(grant)].join(". ")}
          >
            <Link className="button plain" to={place("/tree", { grant: grant.id, try: "revoke" })}>
              Take back<span className="unseen">{` ${whatOf(grant)} from ${holderName(grant.holder)}`}</span>
            </Link>
          </GrantRow>
        )}
      </PagedList>
    </Card>
  );
}
