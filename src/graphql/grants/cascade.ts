import {
  byId,
  childrenOf,
  filtered,
  flatMapped,
  sorted,
  type CascadePage,
  type CascadeRequest,
} from "../../engine/index.js";
import type * as Model from "../../model/index.js";
import { pageSize } from "../request/limits.js";
import type { View } from "../request/view.js";
import { cursorsOf, positionOf, type Page, type SearchArgs } from "../schema/paging.js";
import { matching } from "../schema/search.js";
import { grantsOf, type Grant } from "./grants.js";
import { textsIn } from "./lists.js";

/** Names are not on a grant's node, so a search walks the tree in memory. */
function* searched(
  state: Model.State,
  { id, first, after }: CascadeRequest,
  matches: (grant: Model.Grant) => boolean,
): Model.Work<CascadePage> {
  let found: Model.Delegation[] = [];
  for (let level = childrenOf(state, id); level.length > 0;) {
    found = found.concat(yield* sorted(yield* filtered(level, matches), byId));
    level = yield* flatMapped(level, (grant) => childrenOf(state, grant.id));
  }
  const isPassed = (grant: Model.Delegation) =>
    after !== null && (grant.depth === after.depth ? grant.id <= after.id : grant.depth < after.depth);
  const start = found.findLastIndex(isPassed) + 1;
  return {
    grants: found.slice(start, start + first),
    totalCount: found.length,
    hasNextPage: start + first < found.length,
  };
}

export async function cascadePage(top: Model.Grant, page: SearchArgs, view: View): Promise<Page<Grant>> {
  const request = { id: top.id, first: pageSize(page.first, view.limits), after: positionOf("cascade", page.after) };
  if (!view.access.readsAll) await view.inTurns(view.access.toCascade(view.snapshot, top));
  const matches = matching(page.search, textsIn(view));
  const { grants, totalCount, hasNextPage } = await (matches
    ? view.inTurns(searched(view.snapshot.state, request, matches))
    : view.load.cascade.load(request));
  // The graph may be ahead of the snapshot that was just tested.
  await Promise.all(grants.filter(({ id }) => !view.snapshot.grant(id)).map((grant) => view.admit(grant)));
  const hasPreviousPage = request.after !== null && totalCount > grants.length;
  return {
    nodes: grantsOf(grants, view),
    totalCount,
    pageInfo: { hasNextPage, hasPreviousPage, ...cursorsOf("cascade", grants) },
  };
}
