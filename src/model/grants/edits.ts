import { sortedIds } from "../ids.js";
import type { Draft } from "../state/draft.js";
import type { Instant } from "../time/instant.js";
import { withDescendants } from "./path.js";
import type { Delegation, EndReason, Grant } from "./records.js";

/** Ends a grant as it now stands. What is below it is left to settling. */
export function endGrant(draft: Draft, { id }: Grant, endReason: EndReason, now: Instant): void {
  const grant = draft.state.grants.get(id);
  if (grant) draft.put("grants", { ...grant, state: "ENDED", endReason, endedAt: now });
}

/** Changes a delegation as it now stands, if it is still live. */
export function amend(draft: Draft, { id }: Delegation, edit: (current: Delegation) => Partial<Delegation>): void {
  const current = draft.state.grants.get(id);
  if (current?.kind === "delegation") draft.put("grants", { ...current, ...edit(current) });
}

export function exclude(draft: Draft, delegation: Delegation, users: readonly string[]): void {
  if (users.length > 0) amend(draft, delegation, ({ excluded }) => ({ excluded: sortedIds([...excluded, ...users]) }));
}

/** Someone who stops being upstream must not be reached by what they had lent to a group or role. */
export function excludeFromTree(draft: Draft, top: Delegation, user: string): void {
  for (const delegation of withDescendants(draft.state, [top])) {
    if (delegation.holder.kind !== "USER") exclude(draft, delegation, [user]);
  }
}
