import { Inbox } from "lucide-react";
import { usePages } from "../api/asking.js";
import { ABOVE, TERMS } from "../api/fragments.js";
import { graphql } from "../api/graphql.js";
import { Empty } from "../parts/Empty.js";
import { PagedList } from "../parts/PagedList.js";
import { Screen } from "../parts/Screen.js";
import { AddressSearch } from "../shell/AddressSearch.js";
import { useDetails } from "../shell/places.js";
import { InboxItem } from "./InboxItem.js";

const INBOX = graphql(
  `
    query Inbox($search: String, $after: String) {
      inbox(search: $search, first: 10, after: $after) {
        nodes {
          ...GrantTerms
          path {
            ...LinkAbove
          }
        }
        totalCount
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  `,
  [TERMS, ABOVE],
);

export function InboxScreen() {
  const [{ search }] = useDetails();
  // When someone else has answered a request, it may no longer be the viewer's to hear of.
  const pages = usePages(INBOX, { search }, ({ inbox }) => inbox, { keepsLast: true, every: 30_000 });
  const nothing = (
    <div className="card">
      <Empty icon={Inbox} title={search ? "Nothing matches" : "Nothing is waiting for you"}>
        {search ? "Try another word." : "When something needs your yes or no, it appears here by itself."}
      </Empty>
    </div>
  );
  const searchField = <AddressSearch label="Search the inbox" />;
  return (
    <Screen
      title="Inbox"
      lead="Offers for you to accept, and requests for you to approve."
      actions={(search !== undefined || (pages.total ?? 0) > 10) && searchField}
    >
      <PagedList pages={pages} className="stack" empty={nothing}>
        {(grant) => grant.__typename === "Delegation" && <InboxItem key={grant.id} grant={grant} />}
      </PagedList>
    </Screen>
  );
}
