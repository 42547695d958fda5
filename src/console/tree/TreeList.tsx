import { GitFork } from "lucide-react";
import { LENT } from "../access/operations.js";
import { usePages } from "../api/asking.js";
import { GrantRow } from "../grants/GrantRow.js";
import { Suspensions } from "../grants/Suspensions.js";
import { Card } from "../parts/Card.js";
import { Empty } from "../parts/Empty.js";
import { PagedList } from "../parts/PagedList.js";
import { Screen } from "../parts/Screen.js";
import { useViewer } from "../session/viewer.js";
import { AddressSearch } from "../shell/AddressSearch.js";
import { useDetails } from "../shell/places.js";
import { routeOf, spanOf } from "../words/grants.js";
import { ALL_LOANS, BORROWED } from "./operations.js";

export function TreeList() {
  const [{ search }] = useDetails();
  const seesAll = useViewer().may("read");
  const all = usePages(ALL_LOANS, { search }, ({ grants }) => grants, { enabled: seesAll, keepsLast: true });
  const lent = usePages(LENT, { search }, ({ me }) => me?.delegations, { enabled: !seesAll, keepsLast: true });
  const borrowed = usePages(BORROWED, { search }, ({ me }) => me?.grants, { enabled: !seesAll, keepsLast: true });
  const lists = seesAll
    ? [{ title: "All that is lent", pages: all }]
    : [
        { title: "Lent by me", pages: lent },
        { title: "Lent to me", pages: borrowed },
      ];
  const nothing = (
    <Empty icon={GitFork} title={search ? "Nothing matches" : "Nothing here yet"}>
      {search
        ? "Try the name of a person or a role."
        : "A tree grows when someone lends their access. Start at Delegate."}
    </Empty>
  );
  return (
    <Screen
      title="Delegation trees"
      lead="Choose a loan to see where it came from and how far it has gone, or to take it back."
      actions={<AddressSearch label="Search loans" />}
    >
      {lists.map(({ title, pages }) => (
        <Card key={title} title={title} count={pages.total}>
          <PagedList pages={pages} empty={nothing}>
            {(grant) => <GrantRow key={grant.id} grant={grant} note={`${routeOf(grant)}, ${spanOf(grant)}`} />}
          </PagedList>
        </Card>
      ))}
      <Suspensions />
    </Screen>
  );
}
