import { SearchX } from "lucide-react";
import { useState } from "react";
import { usePages } from "../api/asking.js";
import type { Grant } from "../api/fragments.js";
import { GrantRow } from "../grants/GrantRow.js";
import { Dialog } from "../parts/Dialog.js";
import { Empty } from "../parts/Empty.js";
import { PagedList } from "../parts/PagedList.js";
import { SearchField } from "../parts/SearchField.js";
import { routeOf, spanOf } from "../words/grants.js";
import { holderName } from "../words/names.js";
import { CHILDREN } from "./operations.js";

/** For a branch that is too wide to draw. Choosing a loan draws the tree around it. */
export function ChildrenDialog({ grant: { id, holder }, onClose }: { grant: Grant; onClose: () => void }) {
  const [search, setSearch] = useState("");
  const pages = usePages(CHILDREN, { id, first: 20, search }, ({ grant }) => grant?.children, { keepsLast: true });
  return (
    <Dialog title={`Passed on by ${holderName(holder)}`} onClose={onClose}>
      <SearchField label="Search these loans" value={search} onChange={setSearch} />
      <PagedList
        pages={pages}
        className="rows flush"
        empty={
          <Empty icon={SearchX} title="Nothing matches">
            Try a part of a name.
          </Empty>
        }
      >
        {(child) => <GrantRow key={child.id} grant={child} note={`${routeOf(child)}, ${spanOf(child)}`} />}
      </PagedList>
    </Dialog>
  );
}
