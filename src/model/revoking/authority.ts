import { describeCaller, mayDrawOn, type Actor } from "../administration/powers.js";
import { lackOfAuthority, onContent } from "../administration/rules.js";
import { countItems, NO_ITEMS } from "../catalogue/records.js";
import { ruleOf } from "../delegating/bound-rule.js";
import { itemsOutside, rightsOf } from "../grants/carried.js";
import { delegationsOn, isInForce, pathOf, type Path } from "../grants/path.js";
import { reachesUser } from "../grants/reach.js";
import type { Delegation } from "../grants/records.js";
import { covers } from "../grants/scope.js";
import { standingsOf } from "../grants/standing.js";
import { refusal, refuse, type Refusal } from "../refusal.js";
import { describeGrant, quote } from "../words.js";

/** The caller's own delegation on a path, if they may draw on its source. */
export function ownStepOn(actor: Actor, path: Path): Path<Delegation> | undefined {
  return delegationsOn(path).find(({ grant, source }) => grant.delegator === actor.caller && mayDrawOn(actor, source));
}

function holdsAllThatItNames(actor: Actor, grant: Delegation): boolean {
  const { state, caller, now } = actor;
  const roles = standingsOf(state, caller === null ? [] : [caller])
    .flatMap(({ assignments }) => assignments)
    .map((assignment) => pathOf(state, assignment))
    .filter((path) => covers(path.grant.scope, grant.scope) && isInForce(path, now) && mayDrawOn(actor, path))
    .map(({ root }) => root.role);
  return countItems(itemsOutside(state.catalogue, grant, rightsOf(state.catalogue, { ...NO_ITEMS, roles }))) === 0;
}

const ALSO_ADMITTED = {
  DELEGATOR: "",
  UPSTREAM: ", anyone upstream of it",
  HOLDERS: ", anyone upstream of it, anyone assigned all that it names",
};

/** Why the caller may not revoke a delegation. With a null `dependency`, either kind of authority will do. */
export function lackOfAuthorityToRevoke(
  actor: Actor,
  path: Path<Delegation>,
  dependency: "DEPENDENT" | "INDEPENDENT" | null,
): Refusal[] {
  const { grant } = path;
  const own = ownStepOn(actor, path);
  if (own === path) return [];
  const mayNot = `${describeCaller(actor)} may not revoke ${describeGrant(grant)}`;
  const delegator = `its delegator, ${quote(grant.delegator)}`;
  if (dependency === "DEPENDENT")
    return [refusal("NOT_AUTHORIZED", `${mayNot} as DEPENDENT; only ${delegator}, may.`, { path: ["dependency"] })];
  const { id, revokers } = ruleOf(actor.state, grant);
  if (revokers !== "DELEGATOR" && own) return [];
  if (revokers === "HOLDERS" && holdsAllThatItNames(actor, grant)) return [];
  const those = `under rule ${quote(id)} that is for ${delegator}${ALSO_ADMITTED[revokers]}, or an administrator over it`;
  return lackOfAuthority(actor, onContent(actor, "revoke", { ...grant, content: grant })).map((lack) =>
    lack.code === "NOT_AUTHORIZED" ? refusal(lack.code, `${mayNot}; ${those}.`) : lack,
  );
}

/** Else someone could move what they have lent onto their own delegator, and leave. */
export function forbidLocalOnOwn({ state, caller }: Actor, path: Path<Delegation>): void {
  if (!reachesUser(state, path, caller)) return;
  const who = describeCaller({ caller });
  refuse(
    "NOT_AUTHORIZED",
    `${who} is reached by ${describeGrant(path.grant)}, so may take it away only GLOBAL, with all that is below.`,
    { path: ["propagation"] },
  );
}
