import type { PermissionIndex } from "../catalogue/permission-index.js";
import type { PermissionSet } from "../catalogue/permission-set.js";
import { attrsOf } from "../decision/conditions.js";
import type { Question } from "../decision/question.js";
import { isTrue } from "../expression/expression.js";
import type { Path } from "../grants/path.js";
import { asMember, person, recipient, shortfall } from "../grants/prerequisite.js";
import type { Prerequisite } from "../grants/records.js";
import { standingOf } from "../grants/standing.js";
import { grantDue } from "../state/due.js";
import type { State } from "../state/state.js";
import { addDuration } from "../time/duration.js";
import { formatInstant, parseInstant, type Instant } from "../time/instant.js";
import { reachesTrust } from "../trust/trust.js";
import { nextLapseOfFeedback } from "../trust/window.js";
import { listIds, quote } from "../words.js";
import { atOrAbove } from "./hierarchy.js";
import { coarser, isCoarser, levelOfGrant } from "./levels.js";
import { choiceOf } from "./owner.js";
import type { Disclosure, Generalization } from "./records.js";

const disclosedSets = new WeakMap<object, { index: PermissionIndex; set: PermissionSet }>();

/** Whether any of these permissions has a disclosure. */
export function hasDisclosed({ disclosures, catalogue }: State, permissions: PermissionSet): boolean {
  if (disclosures.size === 0) return false;
  const index = catalogue.permissions;
  let known = disclosedSets.get(disclosures.version);
  if (known?.index !== index) {
    known = { index, set: index.setOf(disclosures.all().map(({ permission }) => permission)) };
    disclosedSets.set(disclosures.version, known);
  }
  return permissions.meets(known.set);
}

/** The level at which a value may be seen or, as the end of a sentence about a grant, why it may not. */
type Finding = { readonly level: Generalization | null; readonly unmet?: never } | { readonly unmet: string };

function forPurpose(state: State, all: readonly Disclosure[], purpose: string): Disclosure[] {
  const above = atOrAbove(state, purpose);
  return all.filter((disclosure) => above.has(disclosure.purpose));
}

function shortfallOf(state: State, to: Prerequisite, { grant, principal }: Path, { user, setting }: Question) {
  const member = asMember(state, standingOf(state, user), to, setting.resource);
  return shortfall(to, member, (where) =>
    isTrue(where, "requirement", {
      to: recipient(state, user.id),
      delegator: person(state, grant.kind === "delegation" ? grant.maker : user.id),
      principal: person(state, principal ?? user.id),
    }),
  );
}

const DATE_ALONE = /^\d{4}-\d\d-\d\d$/;

/** Undefined if the resource does not say when it was collected. A date alone stands for its start in UTC. */
function endOfRetention(state: State, retention: string, { setting }: Question): Instant | undefined {
  const { collectedAt: written } = attrsOf(state, setting);
  const collectedAt = parseInstant(
    typeof written === "string" && DATE_ALONE.test(written) ? `${written}T00:00:00Z` : written,
  );
  return collectedAt === undefined ? undefined : addDuration(collectedAt, retention);
}

function under(state: State, disclosure: Disclosure, path: Path, question: Question, purpose: string): Finding {
  const { id, to, minTrust, retention, usefulUpTo } = disclosure;
  const { user, permission, setting } = question;
  const unmet = (why: string) => ({ unmet: `falls under disclosure ${quote(id)}, ${why}` });

  const needs = to && shortfallOf(state, to, path, question);
  if (needs) return unmet(`for which they must ${needs}`);
  if (minTrust !== null && !reachesTrust(state, user.id, minTrust))
    return unmet(`which needs a trust value of ${minTrust}`);
  const end = retention === null ? Infinity : endOfRetention(state, retention, question);
  if (end === undefined) return unmet("whose retention needs an instant in `resource.attrs.collectedAt`");
  if (end <= setting.now) return unmet(`whose retention ended at ${formatInstant(end)}`);

  const choice = choiceOf(state, attrsOf(state, setting).privacy, purpose, permission);
  if (!choice)
    return unmet("and `resource.attrs.privacy` does not map purposes, then permissions, to { level, minTrust }");
  if (!reachesTrust(state, user.id, choice.minTrust)) return unmet("and the data's owner asks for more trust");
  const level = coarser(coarser(disclosure.level, choice.level), levelOfGrant(path.grant));
  return isCoarser(level, usefulUpTo) ? unmet(`which has no use for a value at ${level}`) : { level };
}

/** What the disclosures of a permission make of a grant that carries it: the finest level that one of them gives. */
export function disclose(state: State, path: Path, question: Question): Finding {
  const all = state.disclosures.size === 0 ? [] : state.disclosures.where("permission", question.permission);
  if (all.length === 0) return { level: levelOfGrant(path.grant) };
  const { purpose } = question.setting;
  let best: Finding | undefined;
  if (purpose !== null) {
    for (const disclosure of forPurpose(state, all, purpose)) {
      const found = under(state, disclosure, path, question, purpose);
      if (!best || (found.unmet === undefined && (best.unmet !== undefined || isCoarser(best.level, found.level))))
        best = found;
    }
  }
  if (best) return best;
  const purposes = listIds([...new Set(all.map((each) => each.purpose))].sort(), "or");
  return {
    unmet: `gives it only for the purpose ${purposes}, and the check names ${purpose === null ? "none" : quote(purpose)}`,
  };
}

/** The level of a decision that this grant allows. Null if neither a disclosure nor a delegation sets one. */
export function levelOf(state: State, path: Path, question: Question): Generalization | null {
  const found = disclose(state, path, question);
  return found.unmet === undefined ? found.level : "MAX";
}

/** When time alone may next change what `disclose` finds: a retention ends, an assignment turns or a score lapses. */
export function turnOfDisclosures(state: State, question: Question): Instant {
  const { user, permission, setting } = question;
  if (setting.purpose === null || state.disclosures.size === 0) return Infinity;
  const matching = forPurpose(state, state.disclosures.where("permission", permission), setting.purpose);
  const ends = matching.map(({ retention }) =>
    retention === null ? null : endOfRetention(state, retention, question),
  );
  const readsRoles = matching.some(({ to }) => to && to.allOf.length + to.anyOf.length + to.noneOf.length > 0);
  const turns = readsRoles ? standingOf(state, user).assignments.map(grantDue) : [];
  // The owner, too, may ask for trust.
  const lapse = matching.length > 0 ? nextLapseOfFeedback(state, user.id) : null;
  return [...ends, ...turns, lapse].reduce<Instant>(
    (first, turn) => (typeof turn === "number" && turn > setting.now ? Math.min(first, turn) : first),
    Infinity,
  );
}
