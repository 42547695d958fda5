import { SearchX } from "lucide-react";
import { Link } from "react-router";
import { usePages } from "../api/asking.js";
import { Empty } from "../parts/Empty.js";
import { PagedList } from "../parts/PagedList.js";
import { AddressSearch } from "../shell/AddressSearch.js";
import { place, useDetails } from "../shell/places.js";
import { byName, nameOf } from "../words/names.js";
import { GROUPS, ROLES } from "./operations.js";

export function Directory({ of }: { of: "role" | "group" }) {
  const [details] = useDetails();
  const { search } = details;
  const pages = usePages(of === "role" ? ROLES : GROUPS, { search }, ({ list }) => list, { keepsLast: true });
  // A list that goes on keeps the server's order, or its next page would land all over it.
  const nodes =
    pages.query.data?.pages.length === 1 && !pages.query.hasNextPage ? pages.nodes.toSorted(byName) : pages.nodes;
  const nothing = (
    <Empty icon={SearchX} title={`No ${of}s`}>
      {search ? "Try another word." : "An administrator adds them in the policy."}
    </Empty>
  );
  return (
    <section className="card directory-list" aria-label={`All ${of}s`}>
      <AddressSearch label={`Search ${of}s`} />
      <div>
        <PagedList pages={{ ...pages, nodes }} className="" empty={nothing}>
          {(each) => (
            <li key={each.id}>
              <Link
                to={place("/roles", { ...details, [of]: each.id })}
                title={each.id}
                aria-current={each.id === details[of]}
              >
                {nameOf(each)}
              </Link>
            </li>
          )}
        </PagedList>
      </div>
    </section>
  );
}
