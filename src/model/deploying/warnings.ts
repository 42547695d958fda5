import { allowedBy } from "../delegating/attempt.js";
import type { DelegationRule } from "../delegating/records.js";
import { isNothing, nameRights, rightsShared } from "../grants/carried.js";
import type { State } from "../state/state.js";
import { lastUntil } from "../time/periods.js";
import { describeItems, quote } from "../words.js";
import { flatMapped, type Work } from "../work.js";

const asksConsent = ({ acceptance, approver }: DelegationRule) => acceptance || approver !== null;

const hasEndingTerm = ({ validity }: DelegationRule) => validity !== undefined && lastUntil(validity) !== null;

/** What is allowed and probably not meant, about these rules. */
export function* ruleWarnings(state: State, ids: ReadonlySet<string>): Work<string[]> {
  if (ids.size === 0) return [];
  const { catalogue } = state;
  const rules = yield* flatMapped(state.delegationRules.all(), (rule) => {
    const { roles, permissions } = allowedBy(catalogue, rule);
    return [{ rule, allowed: { roles, permissions: permissions.minus(catalogue.permissions.takenWith(rule.except)) } }];
  });
  const endless = rules
    .filter(({ rule }) => ids.has(rule.id) && rule.maxDuration === null && !hasEndingTerm(rule))
    .map(({ rule }) => `Rule ${quote(rule.id)} has no \`maxDuration\`, so a delegation under it can last for ever.`);
  const unspliced = rules
    .filter(({ rule }) => ids.has(rule.id) && rule.splice === false && rule.onLapse === "LOCAL")
    .map(
      ({ rule }) => `Rule ${quote(rule.id)} has \`splice: false\`, so its \`onLapse: LOCAL\` never moves anything up.`,
    );
  const lax = rules.filter(({ rule }) => !asksConsent(rule));
  const undercut = yield* flatMapped(
    rules.filter(({ rule }) => asksConsent(rule)),
    (strict) =>
      lax.flatMap((other) => {
        const shared = rightsShared(strict.allowed, other.allowed);
        if (isNothing(shared) || !(ids.has(strict.rule.id) || ids.has(other.rule.id))) return [];
        const both = `Rules ${quote(strict.rule.id)} and ${quote(other.rule.id)} both allow ${describeItems(nameRights(catalogue, shared))}`;
        return `${both}, and only the first asks for consent; a request that it refuses may pass under the second without any.`;
      }),
  );
  return [...endless, ...unspliced, ...undercut];
}
