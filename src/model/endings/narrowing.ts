import { pathOf, type Path } from "../grants/path.js";
import { isAmong, passesOver } from "../grants/reach.js";
import type { Delegation } from "../grants/records.js";
import { breadthOf, meetsAll, requirementsOf, type Breadth } from "../grants/requirements.js";
import { peopleOf, standingsOf, type Standing } from "../grants/standing.js";
import { sortedIds } from "../ids.js";
import type { Draft } from "../state/draft.js";

/** How broad a delegation was before this write, in the words of today's catalogue. Undefined if it is no narrower. */
function formerBreadth({ base, state }: Draft, path: Path<Delegation>, present: Breadth): Breadth | undefined {
  const before = base.grants.get(path.grant.id);
  if (before?.kind !== "delegation") return undefined;
  const former = breadthOf(base, pathOf(base, before));
  const [then, now] = [base.catalogue.permissions, state.catalogue.permissions];
  const permissions = then === now ? former.rights.permissions : now.setOf(then.idsOf(former.rights.permissions));
  const hasSameRule = before.rule === path.grant.rule;
  const isAsBroad =
    hasSameRule &&
    former.scope === present.scope &&
    (present.permanent || !former.permanent) &&
    permissions.sharedWith(now.demanding).within(present.rights.permissions) &&
    (present.rule?.coveringScope !== true || [...former.rights.roles].every((role) => present.rights.roles.has(role)));
  return isAsBroad
    ? undefined
    : { ...former, rights: { ...former.rights, permissions }, rule: hasSameRule ? present.rule : former.rule };
}

/**
 * A narrower delegation asks less of its recipients. Whoever it would reach only for that reason joins `excluded`,
 * so that taking something away gives nobody anything.
 */
export function withoutNewlyReached(draft: Draft, path: Path<Delegation>): Delegation {
  const { state } = draft;
  const { grant } = path;
  if (grant.holder.kind === "USER") return grant;
  const present = breadthOf(state, path);
  const former = formerBreadth(draft, path, present);
  if (!former) return grant;
  const reachedWhen = (breadth: Breadth) => {
    const requirements = requirementsOf(state, path, breadth);
    return (standing: Standing) => isAmong(grant.holder, breadth.scope, standing) && meetsAll(requirements, standing);
  };
  const [isReached, wasReached] = [reachedWhen(present), reachedWhen(former)];
  const newlyReached = standingsOf(state, peopleOf(state, grant.holder))
    .filter(({ user }) => !passesOver(path, user.id))
    .filter((standing) => isReached(standing) && !wasReached(standing))
    .map(({ user }) => user.id);
  return newlyReached.length > 0 ? { ...grant, excluded: sortedIds([...grant.excluded, ...newlyReached]) } : grant;
}
