import { rolesOver } from "../administration/over.js";
import type { AdminRule } from "../administration/records.js";
import type { Catalogue } from "../catalogue/catalogue.js";
import { NO_ITEMS } from "../catalogue/records.js";
import { allowedBy } from "../delegating/attempt.js";
import { asksAtLeast } from "../delegating/quorum.js";
import type { DelegationRule } from "../delegating/records.js";
import { isNothing, nameRights, rightsMeet, rightsOf, rightsShared, topmost, type Rights } from "../grants/carried.js";
import type { Prerequisite } from "../grants/records.js";
import { sortedIds } from "../ids.js";
import type { State } from "../state/state.js";
import { addDuration } from "../time/duration.js";
import { describeItems, listIds, quote } from "../words.js";
import { flatMapped, type Work } from "../work.js";
import type { Found } from "./finding.js";
import { unholdableRoles } from "./unholdable.js";

/** All that could pass under a rule, out of its `from` or a senior of that. */
function passableUnder(catalogue: Catalogue, rule: DelegationRule): Rights {
  const index = catalogue.permissions;
  const allowed = allowedBy(catalogue, rule);
  const { roles, permissions } = rule.what
    ? rightsShared(
        allowed,
        rightsOf(catalogue, { ...NO_ITEMS, roles: topmost(catalogue, [...catalogue.above(rule.from)]) }),
      )
    : allowed;
  const excepted = index.setOf(rule.except).minus(index.undelegable);
  return {
    roles: new Set([...roles].filter((role) => !catalogue.permissionsOf(role).meets(excepted))),
    permissions: permissions.minus(index.undelegable).minus(index.takenWith(rule.except)),
  };
}

/** Whether it asks for a role that brings one which it bars. */
function contradictsItself(catalogue: Catalogue, prerequisite: Prerequisite | null): boolean {
  if (!prerequisite) return false;
  const { allOf, anyOf, noneOf } = prerequisite;
  const isBarred = (role: string) => noneOf.some((barred) => catalogue.below(role).has(barred));
  return allOf.some(isBarred) || (anyOf.length > 0 && anyOf.every(isBarred));
}

const CONTRADICTION = "asks for a role that its `noneOf` rules out";

/** Why nothing can be delegated under a rule, as far as the policy shows. Expressions are not looked into. */
function whyUnusable(catalogue: Catalogue, rule: DelegationRule, unholdable: ReadonlyMap<string, unknown>) {
  const { from, maxDuration } = rule;
  if (unholdable.has(from)) return `nobody can be assigned its \`from\`, role ${quote(from)}`;
  if (rule.maxDepth === 0) return "its `maxDepth` is 0";
  if (rule.maxWidth === 0) return "its `maxWidth` is 0";
  if (maxDuration !== null && addDuration(0, maxDuration) === 0) return "its `maxDuration` is no time at all";
  if (rule.maxDepth === 1 && rule.modes.every((mode) => mode === "RELAY"))
    return "it allows only RELAY, which needs a `maxDepth` of 2 or more";
  if (rule.acceptance && !rule.recipients.includes("USER"))
    return "only a user can accept, and its `recipients` leave out USER";
  if (contradictsItself(catalogue, rule.by)) return `its \`by\` ${CONTRADICTION}`;
  if (contradictsItself(catalogue, rule.to)) return `its \`to\` ${CONTRADICTION}`;
  if (isNothing(passableUnder(catalogue, rule)))
    return `all that it allows is excepted, undelegable, or outside role ${quote(from)} and its seniors`;
  if (rule.whole && rule.what?.roles.length === 0) return "it allows only whole roles, and its `what` names none";
  return undefined;
}

function whyPowerless(catalogue: Catalogue, rule: AdminRule, unholdable: ReadonlyMap<string, unknown>) {
  if (unholdable.has(rule.by)) return `nobody can be assigned its \`by\`, role ${quote(rule.by)}`;
  if (rolesOver(catalogue, rule.over).size === 0) return "no role lies within its `over`";
  // For the other operations `to` is not, or not always, about a person.
  const staffs = rule.can.every((operation) => operation === "ASSIGN" || operation === "UNASSIGN");
  return staffs && contradictsItself(catalogue, rule.to) ? `its \`to\` ${CONTRADICTION}` : undefined;
}

export function* unusableRules(state: State): Work<Found[]> {
  const { catalogue } = state;
  const unholdable = yield* unholdableRoles(state);
  const delegating = yield* flatMapped(state.delegationRules.all(), (rule): Found[] => {
    const why = whyUnusable(catalogue, rule, unholdable);
    if (why === undefined) return [];
    const message = `Rule ${quote(rule.id)} can never apply: ${why}.`;
    return [{ subject: `1${rule.id}`, roles: [rule.from], rules: [rule.id], message }];
  });
  const administering = yield* flatMapped(state.adminRules.all(), (rule): Found[] => {
    const why = whyPowerless(catalogue, rule, unholdable);
    if (why === undefined) return [];
    const message = `Admin rule ${quote(rule.id)} can never apply: ${why}.`;
    return [{ subject: `2${rule.id}`, roles: [rule.by], adminRule: rule.id, message }];
  });
  return [...delegating, ...administering];
}

const asksLess = (lax: DelegationRule, strict: DelegationRule) =>
  ((lax.approver === null || lax.approver === strict.approver) && !asksAtLeast(lax, strict)) ||
  (strict.acceptance && !lax.acceptance);

/** One for each rule that asks for consent, naming all the rules by which the same can pass without it. */
export function* undercutConsent(state: State): Work<Found[]> {
  const { catalogue } = state;
  const unholdable = yield* unholdableRoles(state);
  const usable = yield* flatMapped(state.delegationRules.all(), (rule) =>
    whyUnusable(catalogue, rule, unholdable) ? [] : [{ rule, passable: passableUnder(catalogue, rule) }],
  );
  return yield* flatMapped(usable, ({ rule, passable }) => {
    const laxer = usable.filter((other) => asksLess(other.rule, rule) && rightsMeet(passable, other.passable));
    const [first] = laxer;
    if (!first) return [];
    const shared = nameRights(catalogue, rightsShared(passable, first.passable));
    const others = laxer.map((other) => other.rule.id);
    return [
      {
        subject: rule.id,
        roles: sortedIds([rule.from, ...laxer.map((other) => other.rule.from)]),
        rules: [rule.id, ...others],
        message: `Rule ${quote(rule.id)} asks for consent that can be avoided under rule ${listIds(others, "or")}, as for ${describeItems(shared)}. Narrow the laxer rule, or have it ask too.`,
      },
    ];
  });
}
