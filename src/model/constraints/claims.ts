import { isDelegated, isRelay, type Path } from "../grants/path.js";
import { isAmong, passesOver, pathsToward, reaches } from "../grants/reach.js";
import { meetsAll, requirementsOf } from "../grants/requirements.js";
import { stretchesOf, type Standing } from "../grants/standing.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { intersect, join, since, type Period, type Periods } from "../time/periods.js";

/** A live grant and the times, from now on, at which it is valid and reaches a person. */
export interface Claim {
  readonly user: string;
  readonly path: Path;
  readonly periods: Periods;
}

function whileReaching(state: State, path: Path, standing: Standing, now: Instant): Periods {
  const valid = since(path.grant.periods, now);
  if (!isDelegated(path)) return valid;
  const { holder, scope } = path.grant;
  const requirements = requirementsOf(state, path);
  if (holder.kind !== "ROLE" && requirements.length === 0) return reaches(state, path, standing) ? valid : [];
  if (passesOver(path, standing.user.id)) return [];
  const reached: Period[] = [];
  for (const stretch of stretchesOf(standing, now)) {
    if (isAmong(holder, scope, stretch.standing) && meetsAll(requirements, stretch.standing))
      reached.push(stretch.period);
    // One to a user ends there, and does not come back.
    else if (holder.kind === "USER") break;
  }
  return intersect(valid, join(reached));
}

/** Every live grant that reaches a person now or will, if nothing more is written. */
export function reachOverTime(state: State, standing: Standing, now: Instant): Claim[] {
  return pathsToward(state, standing)
    .map((path) => ({ user: standing.user.id, path, periods: whileReaching(state, path, standing, now) }))
    .filter(({ periods }) => periods.length > 0);
}

/** Those that constraints count. */
export function claimsOf(state: State, standing: Standing, now: Instant): Claim[] {
  return reachOverTime(state, standing, now).filter(({ path }) => !isRelay(path));
}

/** Claims that hold together, at one instant and in one scope. */
export interface Situation<C extends Claim = Claim> {
  readonly at: Instant;
  readonly scope: string | null;
  readonly claims: readonly C[];
}

/** The scopes that cover this one, itself included. */
function coveringScopes(scope: string | null): (string | null)[] {
  const segments = scope?.split("/") ?? [];
  return [null, ...segments.map((_, i) => segments.slice(0, i + 1).join("/"))];
}

/**
 * Every different set of these claims that holds at once in one place. `mayBreach` passes over a scope whose claims
 * could not be a breach even if they all held together.
 */
export function* situations<C extends Claim>(
  claims: readonly C[],
  acrossScopes: boolean,
  mayBreach: (claims: readonly C[]) => boolean,
): Generator<Situation<C>> {
  if (!mayBreach(claims)) return;
  const byScope = new Map<string | null, C[]>();
  for (const claim of claims) {
    const scope = acrossScopes ? null : claim.path.grant.scope;
    const known = byScope.get(scope);
    if (known) known.push(claim);
    else byScope.set(scope, [claim]);
  }
  for (const scope of byScope.keys()) {
    const here = coveringScopes(scope).flatMap((outer) => byScope.get(outer) ?? []);
    if (!mayBreach(here)) continue;
    const turns = here
      .flatMap((claim) =>
        claim.periods.flatMap(({ from, until }) => [
          { at: from, claim, begins: true },
          ...(until === null ? [] : [{ at: until, claim, begins: false }]),
        ]),
      )
      .sort((a, b) => a.at - b.at);
    const holding = new Set<C>();
    for (const [i, { at, claim, begins }] of turns.entries()) {
      if (begins) holding.add(claim);
      else holding.delete(claim);
      if (turns[i + 1]?.at !== at && holding.size > 0) yield { at, scope, claims: [...holding] };
    }
  }
}
