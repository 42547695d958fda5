import { certain } from "../errors.js";
import { endGrant, exclude } from "../grants/edits.js";
import { isDelegated, pathOf } from "../grants/path.js";
import { reachesUser } from "../grants/reach.js";
import type { Delegation } from "../grants/records.js";
import { compareIds } from "../ids.js";
import type { Draft } from "../state/draft.js";
import type { Instant } from "../time/instant.js";
import type { Breach } from "./breach.js";

/** One person's part, through one delegation, in some breaches. */
interface Part {
  readonly grant: Delegation;
  readonly user: string;
  readonly isNewlyReached: boolean;
  readonly breaches: Set<Breach>;
}

/** In the order in which they give way: the newest delegation first; within it the newly reached, then the last by id. */
function partsIn({ base }: Draft, breaches: readonly Breach[]): Part[] {
  const parts = new Map<string, Part>();
  for (const breach of breaches) {
    for (const { path, user } of breach.claims) {
      if (!isDelegated(path)) continue;
      const key = `${path.grant.key}:${user}`;
      const before = base.grants.get(path.grant.id);
      const isNewlyReached = () => !before || !reachesUser(base, pathOf(base, before), user);
      const part = parts.get(key) ?? { grant: path.grant, user, isNewlyReached: isNewlyReached(), breaches: new Set() };
      part.breaches.add(breach);
      parts.set(key, part);
    }
  }
  return [...parts.values()].sort(
    (a, b) =>
      b.grant.key - a.grant.key || Number(b.isNewlyReached) - Number(a.isNewlyReached) || compareIds(b.user, a.user),
  );
}

/**
 * Makes delegations give way, one part at a time, for as long as the next is sure to be still in a breach. After that
 * the breaches must be counted again. False if no delegation takes part in any.
 */
export function giveWay(draft: Draft, breaches: readonly Breach[], now: Instant): boolean {
  // Who has given something up in each breach. Their other grants may no longer take part in it.
  const relieved = new Map(breaches.map((breach) => [breach, new Set<string>()]));
  const isSureOf = (user: string) => (breach: Breach) => {
    const users = certain(relieved.get(breach), "a breach");
    return users.size < (breach.excess ?? 1) && !users.has(user);
  };
  const leaving = new Map<Delegation, string[]>();
  for (const { grant, user, breaches: own } of partsIn(draft, breaches)) {
    if (![...own].some(isSureOf(user))) break;
    for (const breach of own) relieved.get(breach)?.add(user);
    if (!leaving.has(grant)) leaving.set(grant, []);
    leaving.get(grant)?.push(user);
    // Ending a transfer gives its delegator their place back, which can start another breach.
    if (grant.mode === "TRANSFER") break;
  }
  for (const [grant, users] of leaving) {
    if (grant.holder.kind === "USER") endGrant(draft, grant, "CONSTRAINT", now);
    else exclude(draft, grant, users);
  }
  return leaving.size > 0;
}
