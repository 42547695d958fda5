import { KeyRound } from "lucide-react";
import { Link } from "react-router";
import { MS_BETWEEN_TALLIES, useAnswer, usePages } from "../api/asking.js";
import type { Grant } from "../api/fragments.js";
import { GrantRow } from "../grants/GrantRow.js";
import { Card } from "../parts/Card.js";
import { Empty } from "../parts/Empty.js";
import { PagedList } from "../parts/PagedList.js";
import { AddressSearch } from "../shell/AddressSearch.js";
import { place, useDetails } from "../shell/places.js";
import { useSwitches } from "../switching/activations.js";
import { cautionsOf, giverOf, spanOf, switchedOf, whatOf } from "../words/grants.js";
import { holderName, nameOf } from "../words/names.js";
import { HELD, LENDABLE } from "./operations.js";

function originOf(grant: Grant): string {
  const to = grant.holder.__typename === "User" ? "you" : holderName(grant.holder);
  return grant.__typename === "Assignment"
    ? `Assigned to ${to}`
    : `${grant.state === "PENDING" ? "Offered" : "Lent"} to ${to} by ${nameOf(grant.delegator)}`;
}

export function HeldList() {
  const [{ held: search }] = useDetails();
  const pages = usePages(HELD, { search }, ({ me }) => me?.grants, { keepsLast: true, every: MS_BETWEEN_TALLIES });
  const lendable = new Set(useAnswer(LENDABLE, {}).data?.delegationOptions.map(({ source }) => source.id));
  const { activationsOf } = useSwitches();
  function badgeOf(grant: Grant) {
    const activations = activationsOf(grant.id);
    return activations && switchedOf(grant, activations.length > 0);
  }
  const searchField = <AddressSearch label="Search what I hold" name="held" />;
  const nothing = (
    <Empty icon={KeyRound} title={search ? "Nothing matches" : "You hold nothing yet"}>
      {search ? "Try another word." : "Choose Ask for access, or ask an administrator for a role."}
    </Empty>
  );
  return (
    <Card
      title="What I hold"
      count={pages.total}
      aside={(search !== undefined || (pages.total ?? 0) > 10) && searchField}
    >
      <PagedList pages={pages} empty={nothing}>
        {(grant) => (
          <GrantRow
            key={grant.id}
            grant={grant}
            face={giverOf(grant)}
            badge={badgeOf(grant)}
            note={[`${originOf(grant)}, ${spanOf(grant)}`, ...cautionsOf(grant)].join(". ")}
          >
            {lendable.has(grant.id) && (
              <Link className="button plain" to={place("/delegate", { source: grant.id })}>
                {grant.__typename === "Assignment" ? "Lend" : "Pass on"}
                <span className="unseen">{` ${whatOf(grant)}`}</span>
              </Link>
            )}
          </GrantRow>
        )}
      </PagedList>
    </Card>
  );
}
