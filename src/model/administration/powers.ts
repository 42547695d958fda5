import { POWERS, POWERS_GIVEN, type Power } from "../catalogue/built-in.js";
import { holdsPermission, holdsRole } from "../decision/holds.js";
import { plainSetting } from "../decision/question.js";
import { comesFrom, type Path } from "../grants/path.js";
import { standingsOf } from "../grants/standing.js";
import { refuse } from "../refusal.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { quote } from "../words.js";

/** Someone whose authority is in question. */
export interface Actor {
  readonly state: State;
  /** Null is the operator. */
  readonly caller: string | null;
  /** The person to whose loans the caller is confined. */
  readonly actingFor?: string | null;
  readonly now: Instant;
}

export function describeCaller({ caller, actingFor = null }: Pick<Actor, "caller" | "actingFor">): string {
  if (caller === null) return "The operator";
  return actingFor === null ? quote(caller) : `${quote(caller)} (acting for ${quote(actingFor)})`;
}

/** Whether the caller may draw on a grant that reaches them. */
export function mayDrawOn({ caller, actingFor = null }: Actor, path: Path): boolean {
  return actingFor === null || comesFrom(path, caller, actingFor);
}

/** The grant by which the caller holds a role in a scope. */
export function callerHolds(
  { state, caller, actingFor = null, now }: Actor,
  role: string,
  scope: string | null,
): Path | undefined {
  return caller === null
    ? undefined
    : holdsRole(state, caller, role, { ...plainSetting(now, scope), onBehalfOf: actingFor })?.path;
}

/** A built-in permission is never lent, so an agent that acts for someone has none. */
export function isAdministrator({ state, caller, actingFor = null, now }: Actor): boolean {
  return caller === null || (actingFor === null && holdsPermission(state, caller, "locum:admin", now));
}

/** The built-in permissions in a user's live assignments without a scope, whether or not they can use them now. */
function powersAssigned(state: State, user: string): Power[] {
  const { catalogue } = state;
  const carried = standingsOf(state, [user])
    .flatMap(({ assignments }) => assignments)
    .filter(({ scope }) => scope === null)
    .map(({ role }) => catalogue.permissionsOf(role));
  return POWERS.filter((power) => carried.some((set) => catalogue.permissions.includes(set, power)));
}

/** These built-in permissions, with those that they amount to. */
export function amountingTo(held: readonly Power[]): Set<Power> {
  const powers = new Set<Power>();
  for (const power of held) for (const given of POWERS_GIVEN[power]) powers.add(given);
  return powers;
}

/** The built-in permissions that count for a user now, with those that they amount to. */
export function powersOf(state: State, user: string, now: Instant): Set<Power> {
  return amountingTo(powersAssigned(state, user).filter((power) => holdsPermission(state, user, power, now)));
}

export function requirePower(actor: Actor, power: Power, action: string): void {
  const { state, caller, actingFor = null, now } = actor;
  if (caller === null || (actingFor === null && powersOf(state, caller, now).has(power))) return;
  refuse("NOT_AUTHORIZED", `${describeCaller(actor)} may not ${action}; that takes ${power}, held without a scope.`);
}

/** What the other is merely assigned counts too, since whoever acts as them could activate it. */
export function mayActAs(state: State, actor: string, user: string, now: Instant): boolean {
  const powers = powersOf(state, actor, now);
  return powers.has("locum:act-as") && powersAssigned(state, user).every((power) => powers.has(power));
}
