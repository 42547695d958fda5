import { pathOf, type Path } from "../grants/path.js";
import { isAmong, passesOver } from "../grants/reach.js";
import type { Delegation } from "../grants/records.js";
import { breadthOf, meetsAll, requirementsOf, type Breadth } from "../grants/requirements.js";
import { peopleOf, standingsOf, stretchesOf, type Standing } from "../grants/standing.js";
import { sortedIds, without } from "../ids.js";
import type { Draft } from "../state/draft.js";
import type { Instant } from "../time/instant.js";

/**
 * How broad a delegation was before this write. Undefined if it is no narrower now. A rule or a permission that is
 * still there asks what it asks today, since relaxing one is meant to let people in.
 */
function formerBreadth({ base, state }: Draft, path: Path<Delegation>, present: Breadth): Breadth | undefined {
  const before = base.grants.get(path.grant.id);
  if (before?.kind !== "delegation") return undefined;
  const former = breadthOf(base, pathOf(base, before));
  const demanding = former.demanding.map((permission) => state.permissions.get(permission.id) ?? permission);
  const hasSameRule = before.rule === path.grant.rule;
  const isAsBroad =
    hasSameRule &&
    former.scope === present.scope &&
    (present.permanent || !former.permanent) &&
    demanding.every(({ id }) => state.catalogue.permissions.includes(path.carried.permissions, id)) &&
    (present.rule?.coveringScope !== true || without([...former.roles], present.roles).length === 0);
  return isAsBroad ? undefined : { ...former, demanding, rule: hasSameRule ? present.rule : former.rule };
}

/**
 * A narrower delegation asks less of its recipients. Whoever it would reach only for that reason, now or later, joins
 * `excluded`, so that taking something away gives nobody anything.
 */
export function withoutNewlyReached(draft: Draft, path: Path<Delegation>, now: Instant): Delegation {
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
    .filter((standing) => !passesOver(path, standing.user.id) && !wasReached(standing))
    .filter((today) => stretchesOf(today, now).some(({ standing }) => isReached(standing) && !wasReached(standing)))
    .map(({ user }) => user.id);
  return newlyReached.length > 0 ? { ...grant, excluded: sortedIds([...grant.excluded, ...newlyReached]) } : grant;
}
