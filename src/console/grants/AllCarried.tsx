import { SearchX } from "lucide-react";
import { useState } from "react";
import { usePages } from "../api/asking.js";
import { graphql } from "../api/graphql.js";
import { Dialog } from "../parts/Dialog.js";
import { Empty } from "../parts/Empty.js";
import { PagedList } from "../parts/PagedList.js";
import { SearchField } from "../parts/SearchField.js";
import { nameOf } from "../words/names.js";

const CARRIED = graphql(`
  query Carried($grant: ID!, $search: String, $after: String) {
    permissions(grant: $grant, search: $search, first: 30, after: $after) {
      nodes {
        id
        name
      }
      totalCount
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

/** Whoever consents to a large role must be able to see all that it allows. */
export function AllCarried({ grant, onClose }: { grant: string; onClose: () => void }) {
  const [search, setSearch] = useState("");
  const pages = usePages(CARRIED, { grant, search }, ({ permissions }) => permissions, { keepsLast: true });
  const nothing = (
    <Empty icon={SearchX} title="Nothing matches">
      Try another word.
    </Empty>
  );
  return (
    <Dialog title="All that it allows" onClose={onClose}>
      <SearchField label="Search these permissions" value={search} onChange={setSearch} />
      <PagedList pages={pages} className="rows flush" empty={nothing}>
        {(permission) => (
          <li key={permission.id} className="row">
            <span className="two-lines">{nameOf(permission)}</span>
          </li>
        )}
      </PagedList>
    </Dialog>
  );
}
