import { NO_ITEMS, type Items } from "../catalogue/records.js";
import { carry, passableFrom, topmost } from "../grants/carried.js";
import type { Path } from "../grants/path.js";
import { without } from "../ids.js";
import { refusal, type Refusal } from "../refusal.js";
import { quote } from "../words.js";
import { allowedBy, type Asking } from "./attempt.js";
import { judgeUnderRules, type Verdict } from "./judge.js";
import type { DelegationRule } from "./records.js";
import { splitFromAbilities } from "./request-checks.js";

/** All that a rule lets pass from a source: whole roles, then abilities, then the permissions that are left. */
function allThatCanPass({ write: { state }, request }: Asking, source: Path, rule: DelegationRule): Items {
  const { catalogue } = state;
  const index = catalogue.permissions;
  const allowed = allowedBy(catalogue, rule);
  const roles = topmost(
    catalogue,
    [...source.carried.roles].filter((role) => allowed.roles.has(role)),
  );
  if (rule.whole) return { ...NO_ITEMS, roles };

  const except = [...request.except, ...rule.except];
  const carriedBy = (items: Items) => carry(catalogue, source.carried, { ...items, except });
  const passable = passableFrom(catalogue, source.carried, except).sharedWith(allowed.permissions);
  const byRoles = carriedBy({ ...NO_ITEMS, roles }).permissions;
  const abilities = (rule.what?.abilities ?? []).filter(
    (id) => catalogue.partsOf(id).within(passable) && !catalogue.partsOf(id).within(byRoles),
  );
  const leftOver = index.idsOf(passable.minus(carriedBy({ roles, abilities, permissions: [] }).permissions));
  const carried = carriedBy({ roles, abilities, permissions: leftOver });
  const split = splitFromAbilities(catalogue, { ...source, carried }, leftOver).map(({ permission }) => permission);
  return { roles, abilities, permissions: without(leftOver, split) };
}

/** Lends out of every source that some rule allows, and passes over those that meet a refusal. */
export function judgeEverything(asking: Asking, sources: readonly Path[]): Verdict {
  const verdicts = sources.flatMap(
    (source) => judgeUnderRules(asking, source, (rule) => allThatCanPass(asking, source, rule)) ?? [],
  );
  const made = verdicts.flatMap((verdict) => verdict.made ?? []);
  if (made.length > 0) return { made };
  const who = quote(asking.delegator.user.id);
  const nothing: Refusal =
    sources.length === 0
      ? refusal("NOT_HELD", `${who} holds nothing to pass on.`, { path: ["source"] })
      : refusal(
          "NO_RULE",
          `No delegation rule lets ${who} pass on anything that they hold; an administrator must add one.`,
          { path: ["source"] },
        );
  return { refusals: verdicts.length > 0 ? verdicts.flatMap((verdict) => verdict.refusals ?? []) : [nothing] };
}
