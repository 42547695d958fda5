import { countItems, NO_ITEMS, type Items } from "../catalogue/records.js";
import { beginWrite } from "../execute.js";
import { itemsOutside, NO_RIGHTS, passableFrom, rightsShared, topmost } from "../grants/carried.js";
import { childrenOf, type Path } from "../grants/path.js";
import { pathsReaching } from "../grants/reach.js";
import { MODES, type Grant, type HolderKind, type Mode } from "../grants/records.js";
import { standingOf, standingsOf, type Standing } from "../grants/standing.js";
import { byId, sortedIds, without } from "../ids.js";
import { parse } from "../input/faults.js";
import { inputSchemas, type Request } from "../input/requests.js";
import type { Refusal } from "../refusal.js";
import type { State } from "../state/state.js";
import { addDuration } from "../time/duration.js";
import { earliest, LAST_INSTANT, type Instant } from "../time/instant.js";
import { firstFrom, lastUntil, periodAt, since } from "../time/periods.js";
import { ALWAYS } from "../time/validity.js";
import { filtered, type Work } from "../work.js";
import type { Circumstances, Write } from "../write.js";
import { allowedBy, attemptOf, rulesFor, stepsFor } from "./attempt.js";
import { namedDelegator, sourcesOf } from "./delegate.js";
import { anyone, inquire } from "./inquiry.js";
import { isAboutItems } from "./item-faults.js";
import { refusalsOf } from "./judge.js";
import type { DelegationRule } from "./records.js";
import { splitFromAbilities } from "./request-checks.js";
import { kindsAllowedBy } from "./rule-checks.js";
import { insideTerm } from "./term.js";

/** What one rule lets someone pass on from one source. Each of its items would pass if it were named alone. */
export interface DelegationOption extends Items {
  readonly source: Grant;
  readonly rule: DelegationRule;
  /** Those of `roles` that are below none of the others. */
  readonly topRoles: readonly string[];
  readonly modes: readonly Mode[];
  readonly recipients: readonly HolderKind[];
  /** Null is unlimited, as is the next. */
  readonly maxFurtherSteps: number | null;
  readonly latestUntil: Instant | null;
  readonly needsAcceptance: boolean;
}

interface Offering {
  readonly write: Write;
  readonly request: Request<"delegate">;
  readonly delegator: Standing;
  readonly source: Path;
  readonly rule: DelegationRule;
}

type Terms = Partial<Request<"delegate">>;
type Trial = (items: Partial<Items>) => readonly Refusal[];

function trialOf({ write, request, delegator, source, rule }: Offering, terms: Terms): Trial {
  const asking = {
    write,
    request: { ...request, reason: "Any will do.", ...terms },
    delegator,
    holder: anyone(kindsAllowedBy(rule)[0]),
  };
  return (items) => refusalsOf(attemptOf(asking, { ...NO_ITEMS, ...items }, source, rule), rule);
}

const MOST_TIMES_TRIED = 8;

/** A transfer, a block or the rule's width may stand in the way only for a while, or only in a part of the scope. */
function termsToTry({ write, delegator, source, rule }: Offering, mode: Mode): Terms[] {
  if (mode === "HANDOVER") return [{ mode }];
  const { state, caller, now } = write;
  const { id, scope } = source.grant;
  const periods = insideTerm(rule, since(source.grant.periods, now));
  if (periods.length === 0) return [];
  const ends = childrenOf(state, id)
    .filter((child) => child.delegator === delegator.user.id)
    .flatMap((child) => child.periods.flatMap(({ until }) => (until !== null && until > now ? until : [])))
    .filter((instant) => periodAt(periods, instant));
  const starts = [firstFrom(periods), ...new Set(ends.sort((a, b) => a - b))];
  const times = [...starts.slice(0, MOST_TIMES_TRIED), ...starts.slice(MOST_TIMES_TRIED).slice(-1)];
  // Whoever acts for another may have the authority in some scopes only.
  const proxies = caller === null || caller === delegator.user.id ? [] : standingsOf(state, [caller]);
  const held = proxies.flatMap((standing) => pathsReaching(state, standing)).map(({ grant }) => grant.scope);
  const scopes = new Set([null, scope === null ? "~" : `${scope}/~`, ...held]);
  const furtherSteps = mode === "RELAY" ? 1 : 0;
  return [...scopes].flatMap((scope) =>
    times.map((from) => ({ mode, furtherSteps, scope, validity: { ...ALWAYS, from, until: from + 1 } })),
  );
}

/** What is worth trying. The trials have the last word. */
function itemsToTry({ write: { state }, source, rule }: Offering, mode: Mode): Items {
  const { catalogue } = state;
  if (mode === "HANDOVER") return { ...NO_ITEMS, roles: [source.root.role] };
  const { roles, permissions } = rightsShared(source.carried, allowedBy(catalogue, rule));
  if (rule.whole) return { ...NO_ITEMS, roles: sortedIds(roles) };
  const passable = passableFrom(catalogue, { roles, permissions }, rule.except);
  const all = { ...NO_ITEMS, abilities: state.abilities.ids() };
  const beyond = itemsOutside(catalogue, all, { ...NO_RIGHTS, permissions: passable }).abilities;
  return {
    roles: sortedIds(roles),
    abilities: without(all.abilities, beyond),
    permissions: catalogue.permissions.idsOf(passable),
  };
}

/** A role can have thousands, so they are tried together, and only taken apart where something is wrong. */
function* passingPermissions(trial: Trial, permissions: readonly string[]): Work<readonly string[]> {
  const faults = permissions.length > 0 ? trial({ permissions }) : [];
  yield;
  if (faults.length === 0) return permissions;
  if (permissions.length === 1 || !faults.every(isAboutItems)) return [];
  const blamed = faults.flatMap((fault) => fault.permissions ?? []);
  const rest = without(permissions, blamed);
  if (rest.length < permissions.length) return yield* passingPermissions(trial, rest);
  const half = permissions.length >> 1;
  const first = yield* passingPermissions(trial, permissions.slice(0, half));
  return [...first, ...(yield* passingPermissions(trial, permissions.slice(half)))];
}

function* passing({ write: { state }, source }: Offering, trial: Trial, items: Items): Work<Items> {
  if (!trial(items).every(isAboutItems)) return NO_ITEMS;
  const alone = (kind: keyof Items, ids: readonly string[]) =>
    filtered(ids, (id) => trial({ [kind]: [id] }).length === 0);
  // The parts of an ability would pass together, where each alone might not.
  const bare = { ...source, carried: { ...source.carried, ...NO_RIGHTS } };
  const parts = splitFromAbilities(state.catalogue, bare, items.permissions).map(({ permission }) => permission);
  return {
    roles: yield* alone("roles", items.roles),
    abilities: yield* alone("abilities", items.abilities),
    permissions: [
      ...(yield* alone("permissions", parts)),
      ...(yield* passingPermissions(trial, without(items.permissions, parts))),
    ],
  };
}

function combined(a: Items, b: Items, combine: (a: readonly string[], b: readonly string[]) => string[]): Items {
  return {
    roles: combine(a.roles, b.roles),
    abilities: combine(a.abilities, b.abilities),
    permissions: combine(a.permissions, b.permissions),
  };
}

function latestUntil({ write: { now }, source, rule }: Offering): Instant | null {
  const { maxLead, maxDuration } = rule;
  const byRule = maxLead === null || maxDuration === null ? null : addDuration(addDuration(now, maxLead), maxDuration);
  return earliest(
    lastUntil(insideTerm(rule, source.grant.periods)),
    byRule === null ? null : Math.min(byRule, LAST_INSTANT),
  );
}

function* optionOf(offering: Offering): Work<DelegationOption | undefined> {
  const { write, source, rule } = offering;
  const modes: Mode[] = [];
  let items = NO_ITEMS;
  for (const mode of MODES.filter((each) => rule.modes.includes(each))) {
    let left = itemsToTry(offering, mode);
    for (const terms of termsToTry(offering, mode)) {
      if (countItems(left) === 0) break;
      const found = yield* passing(offering, trialOf(offering, terms), left);
      yield;
      if (countItems(found) === 0) continue;
      if (!modes.includes(mode)) modes.push(mode);
      items = combined(items, found, (a, b) => sortedIds([...a, ...b]));
      left = combined(left, found, without);
    }
  }
  if (modes.length === 0) return undefined;
  const isHandover = modes.every((mode) => mode === "HANDOVER");
  return {
    ...items,
    source: source.grant,
    rule,
    topRoles: topmost(write.state.catalogue, items.roles),
    modes,
    recipients: isHandover ? ["USER"] : kindsAllowedBy(rule),
    maxFurtherSteps: isHandover ? 0 : stepsFor(null, source, rule),
    latestUntil: latestUntil(offering),
    needsAcceptance: isHandover || rule.acceptance,
  };
}

/** By source, then by rule. They are found by judging requests to a recipient who meets every requirement. */
export function* delegationOptions(
  state: State,
  onBehalfOf: string | null,
  circumstances: Circumstances,
): Work<DelegationOption[]> {
  const write = beginWrite(state, circumstances);
  const { caller, limits } = write;
  const mayWrite = caller === null || state.users.get(caller)?.disabled === false;
  if (!mayWrite && (onBehalfOf ?? caller) === caller) return [];
  const asked = inquire(() => {
    const request = parse(inputSchemas(limits).delegate, { onBehalfOf });
    return { request, user: namedDelegator(write, request) };
  });
  if (!asked || asked.user.disabled || !mayWrite) return [];
  const delegator = standingOf(state, asked.user);
  const options: DelegationOption[] = [];
  for (const source of sourcesOf(write, delegator, null).sort((a, b) => byId(a.grant, b.grant))) {
    for (const rule of rulesFor(state, source).sort(byId)) {
      const option = yield* optionOf({ write, request: asked.request, delegator, source, rule });
      if (option) options.push(option);
    }
    yield;
  }
  return options;
}
