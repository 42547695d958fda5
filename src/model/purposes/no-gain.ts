import { asMember, shortfall } from "../grants/prerequisite.js";
import { pathsToward } from "../grants/reach.js";
import type { Prerequisite } from "../grants/records.js";
import { standingsOf, stretchesOf } from "../grants/standing.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import type { Disclosure } from "./records.js";

/** A disclosure of a permission that the user has, whose `to` they come to meet at some time or place. */
export function disclosureNewlyMet(before: State, after: State, user: string, now: Instant): Disclosure | undefined {
  if (after.disclosures.size === 0) return undefined;
  const [was, is] = [before, after].map((state) => standingsOf(state, [user])[0]);
  if (!was || !is) return undefined;
  const [earlier, later] = [stretchesOf(was, now), stretchesOf(is, now)];
  const instants = [...earlier, ...later].map(({ period }) => period.from);
  const scopes = [...new Set([null, ...[...was.assignments, ...is.assignments].map(({ scope }) => scope)])];
  const meets = (state: State, stretches: typeof later, to: Prerequisite, at: Instant, scope: string | null) => {
    const standing = stretches.findLast(({ period }) => period.from <= at)?.standing;
    // No admin rule changes what `where` reads.
    return !!standing && shortfall(to, asMember(state, standing, to, scope), () => true) === undefined;
  };
  const paths = pathsToward(after, is);
  return after.disclosures
    .all()
    .find(
      ({ permission, to }) =>
        to !== null &&
        paths.some(({ carried }) => after.catalogue.permissions.includes(carried.permissions, permission)) &&
        instants.some((at) =>
          scopes.some((scope) => meets(after, later, to, at, scope) && !meets(before, earlier, to, at, scope)),
        ),
    );
}
