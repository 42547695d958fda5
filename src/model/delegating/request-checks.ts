import { blockedSteps, blocksOn, blocksOnUser, blocksTaking, lossAlong, lossFrom } from "../blocks/loss.js";
import type { Block } from "../blocks/records.js";
import type { Catalogue } from "../catalogue/catalogue.js";
import type { Items } from "../catalogue/records.js";
import { isNothing, nameRights, rightsMeet, rightsShared } from "../grants/carried.js";
import { hasHandIn, isDelegated, type Path } from "../grants/path.js";
import { passesOver } from "../grants/reach.js";
import { requirementsOf } from "../grants/requirements.js";
import { covers, scopesOverlap } from "../grants/scope.js";
import { peopleOf, standingsOf } from "../grants/standing.js";
import { sortedIds } from "../ids.js";
import { isNoFinerThanSource, staysInsideSourcePurposes } from "../purposes/narrowing.js";
import { refusal, type Refusal } from "../refusal.js";
import type { State } from "../state/state.js";
import { contains, intersect, since } from "../time/periods.js";
import {
  capitalize,
  counted,
  describeBlocks,
  describeGrant,
  describeItems,
  describePeriods,
  describeScope,
  describeSteps,
  listIds,
  namedAmong,
  quote,
} from "../words.js";
import type { RequestCheck } from "./attempt.js";
import { handoverChecks } from "./handover.js";
import { pathToItems } from "./item-faults.js";
import { transfersOutOf } from "./transfers.js";

/* What a request must meet whatever its rule. That the source reaches the delegator and carries the items is known. */

const carriesSomething: RequestCheck = (attempt) => {
  const { write, path, except } = attempt;
  if (!isNothing(path.carried)) return undefined;
  const isExplained =
    except.length < path.grant.except.length ||
    undelegableAmong(write.state, path.grant).length > 0 ||
    [keepsAbilitiesWhole(attempt) ?? []].flat().length > 0;
  if (isExplained) return undefined;
  return refusal(
    "INVALID",
    `Nothing of ${describeItems(path.grant)} would be left to pass on; except less, or name more.`,
    { path: except.length > 0 ? ["except"] : pathToItems(path.grant) },
  );
};

export const RELAY_NEEDS_STEPS =
  "A RELAY can only be passed on, so it needs `furtherSteps` of 1 or more, and a source and rule that allow that.";

/** For `furtherSteps: null`, which can come to none. */
const hasStepsIfRelay: RequestCheck = ({ path: { grant } }) =>
  grant.mode === "RELAY" && grant.furtherSteps === 0
    ? refusal("INVALID", RELAY_NEEDS_STEPS, { path: ["furtherSteps"] })
    : undefined;

const isNotBlockedAtTheSource: RequestCheck = ({ write: { state }, path, delegator }) => {
  const { catalogue } = state;
  const { scope, mode } = path.grant;
  if (mode === "HANDOVER") return undefined;
  // A GLOBAL block follows the delegation into the part of the scope that it covers. A LOCAL one would not.
  const bars = (block: Block) => (block.propagation === "LOCAL" ? scopesOverlap : covers)(block.scope, scope);
  const steps = blockedSteps(state, path.source, blocksOn(state, delegator));
  const loss = lossAlong(catalogue, steps, bars);
  if (!rightsMeet(path.carried, loss)) return undefined;
  const blocks = blocksTaking(catalogue, steps, bars, (each) => rightsMeet(path.carried, each));
  const lost = rightsShared(path.carried, loss);
  const what = describeItems(nameRights(catalogue, lost));
  const who = quote(delegator.user.id);
  return refusal(
    "NOT_HELD",
    `${who} cannot pass on ${what}, because of ${describeBlocks(blocks)}; leave that out, or have it lifted.`,
    { path: pathToItems(path.grant), permissions: catalogue.permissions.idsOf(lost.permissions) },
  );
};

export function undelegableAmong({ catalogue }: State, { abilities, permissions }: Items): Refusal[] {
  const index = catalogue.permissions;
  const items = [
    ...abilities.map((id) => ({ item: `Ability ${quote(id)}`, id: null, parts: catalogue.partsOf(id) })),
    ...permissions.map((id) => ({ item: `Permission ${quote(id)}`, id, parts: index.setOf([id]) })),
  ];
  return items
    .filter(({ parts }) => parts.meets(index.undelegable))
    .map(({ item, id, parts }) => {
      const causes = index.idsOf(index.withImplied(parts)).filter((each) => !catalogue.permission(each)?.delegable);
      const why = id !== null && causes.includes(id) ? "" : ` includes ${listIds(causes)}, which`;
      return refusal("NOT_DELEGABLE", `${item}${why} can never be delegated; leave it out.`, {
        path: [id === null ? "abilities" : "permissions"],
        permissions: id === null ? causes : sortedIds([id, ...causes]),
      });
    });
}

const namesOnlyDelegable: RequestCheck = ({ write, path }) => undelegableAmong(write.state, path.grant);

/** The named permissions that the root has only through abilities, none of which would pass whole. */
export function splitFromAbilities(catalogue: Catalogue, { root, carried }: Path, permissions: readonly string[]) {
  const index = catalogue.permissions;
  const expansion = catalogue.expand({ roles: [root.role], abilities: [], permissions: [] });
  if (expansion.abilities.length === 0) return [];
  const free = catalogue.allOf({ ...expansion, abilities: [] });
  return permissions.flatMap((permission) => {
    if (index.includes(free, permission)) return [];
    const abilities = expansion.abilities.filter((id) =>
      index.includes(index.withImplied(catalogue.partsOf(id)), permission),
    );
    const passesWhole = abilities.some((id) => catalogue.partsOf(id).within(carried.permissions));
    return abilities.length === 0 || passesWhole ? [] : { permission, abilities };
  });
}

const keepsAbilitiesWhole: RequestCheck = ({ write: { state }, path, except }) => {
  const { catalogue } = state;
  const excepted = catalogue.permissions.takenWith(except);
  const cut = path.grant.abilities.filter((id) => catalogue.partsOf(id).meets(excepted));
  return [
    ...cut.map((id) =>
      refusal("ABILITY_INDIVISIBLE", `Ability ${quote(id)} passes whole or not at all; do not except a part of it.`, {
        path: ["except"],
        permissions: catalogue.permissions.idsOf(catalogue.partsOf(id).sharedWith(excepted)),
      }),
    ),
    ...splitFromAbilities(catalogue, path, path.grant.permissions).map(({ permission, abilities }) =>
      refusal(
        "ABILITY_INDIVISIBLE",
        `Permission ${quote(permission)} is held only as a part of ability ${listIds(abilities, "or")}; delegate the whole ability.`,
        { path: ["permissions"], permissions: [permission] },
      ),
    ),
  ];
};

const doesNotGoBackUp: RequestCheck = ({ path }) => {
  const { holder } = path.grant;
  if (holder.kind !== "USER" || !hasHandIn(path, holder.id)) return undefined;
  return refusal(
    "CYCLE",
    `${quote(holder.id)} is making this delegation or is upstream of it, so cannot receive it; choose someone else.`,
    { path: ["to"], users: [holder.id] },
  );
};

const staysInsideSourceScope: RequestCheck = ({ path: { grant, source } }) =>
  covers(source.grant.scope, grant.scope)
    ? undefined
    : refusal(
        "SCOPE_EXCEEDS_SOURCE",
        `${capitalize(describeGrant(source.grant))} holds only ${describeScope(source.grant.scope)}; ask for that scope or one below it.`,
        { path: ["scope"] },
      );

const staysInsideSourceValidity: RequestCheck = ({ write: { now }, path: { grant, source } }) =>
  contains(source.grant.periods, since(grant.periods, now))
    ? undefined
    : refusal(
        "VALIDITY_EXCEEDS_SOURCE",
        `${capitalize(describeGrant(source.grant))} runs ${describePeriods(since(source.grant.periods, now))}; ask only for time inside that.`,
        { path: ["validity"] },
      );

const hasStepsLeft: RequestCheck = ({ path: { grant, source } }) => {
  const left = isDelegated(source) ? source.grant.furtherSteps : null;
  if (left === null || (grant.furtherSteps ?? Infinity) < left) return undefined;
  const why =
    left === 0
      ? "may not be passed on; its delegator would have to lend it with `furtherSteps`"
      : `has ${counted(left, "further step")}; ${describeSteps(left - 1)}`;
  return refusal("DEPTH_EXCEEDED", `${capitalize(describeGrant(source.grant))} ${why}.`, {
    path: [left === 0 ? "source" : "furtherSteps"],
  });
};

const staysWithinLevels: RequestCheck = ({ write: { limits }, path }) =>
  path.grant.depth > limits.levels
    ? refusal(
        "LIMIT_EXCEEDED",
        `The chain would be longer than the limit of ${limits.levels} levels; delegate from higher up.`,
        { path: ["source"] },
      )
    : undefined;

const isNotAlreadyTransferred: RequestCheck = ({ write: { state, now }, path: { grant, source, carried } }) =>
  transfersOutOf(state, source, grant.delegator)
    .filter(({ grant: other }) => other.id !== grant.id && other.amends !== grant.id)
    .filter(({ grant: other }) => scopesOverlap(other.scope, grant.scope))
    .filter(({ grant: other }) => intersect(since(other.periods, now), grant.periods).length > 0)
    .filter(({ takes }) => rightsMeet(takes, { permissions: carried.permissions, roles: new Set(grant.roles) }))
    .map(({ grant: other, takes }) => {
      const permissions = state.catalogue.permissions.idsOf(takes.permissions.sharedWith(carried.permissions));
      const away = `${quote(grant.delegator)} has transferred some of this away by ${describeGrant(other)}`;
      return refusal(
        "ALREADY_TRANSFERRED",
        `${away}, ${describePeriods(other.periods)}; revoke that, or ask for another time.`,
        { path: pathToItems(grant), permissions },
      );
    });

const givesNothingBlocked: RequestCheck = ({ write: { state }, path }) => {
  const { holder, scope, mode } = path.grant;
  if (holder.kind !== "USER" || mode === "HANDOVER") return undefined;
  return blocksOnUser(state, holder.id)
    .filter((block) => covers(block.scope, scope))
    .map((block) => ({ block, lost: lossFrom(state.catalogue, path, [block]) }))
    .filter(({ lost }) => !isNothing(lost))
    .map(({ block, lost }) => {
      const what = `${describeItems(nameRights(state.catalogue, lost))} from ${quote(holder.id)}`;
      return refusal("BLOCKED", `Block ${quote(block.id)} removes ${what}; leave that out, or have the block lifted.`, {
        path: ["to"],
        users: [holder.id],
        permissions: state.catalogue.permissions.idsOf(lost.permissions),
      });
    });
};

/** A delegation to a role asks nothing now: it simply reaches whoever meets its requirements. */
const goesToThoseWhoQualify: RequestCheck = ({ write: { state }, path }) => {
  const { holder } = path.grant;
  const requirements = holder.kind === "ROLE" ? [] : requirementsOf(state, path);
  if (requirements.length === 0) return undefined;
  const people = standingsOf(state, [...peopleOf(state, holder)].filter((user) => !passesOver(path, user)).sort());
  return requirements.flatMap((requirement) => {
    const { code, origin, rule, permission } = requirement;
    const failing = new Map<string, string[]>();
    for (const standing of people) {
      const needs = requirement.unmetBy(standing);
      if (needs === undefined) continue;
      if (!failing.has(needs)) failing.set(needs, []);
      failing.get(needs)?.push(standing.user.id);
    }
    if (failing.size === 0) return [];
    const where = holder.kind === "GROUP" ? ` in group ${quote(holder.id)}` : "";
    const told = Array.from(failing, ([needs, users]) => `${listIds(users)} must ${needs}`).join("; ");
    return refusal(code, `${origin} is not satisfied${where}: ${told}.`, {
      ...(rule !== undefined && { rule }),
      path: ["to"],
      users: sortedIds([...failing.values()].flatMap(namedAmong)),
      ...(permission !== undefined && { permissions: [permission] }),
    });
  });
};

export const REQUEST_CHECKS: readonly RequestCheck[] = [
  carriesSomething,
  hasStepsIfRelay,
  isNotBlockedAtTheSource,
  namesOnlyDelegable,
  keepsAbilitiesWhole,
  doesNotGoBackUp,
  staysInsideSourceScope,
  staysInsideSourceValidity,
  staysInsideSourcePurposes,
  isNoFinerThanSource,
  hasStepsLeft,
  staysWithinLevels,
  goesToThoseWhoQualify,
  isNotAlreadyTransferred,
  givesNothingBlocked,
  handoverChecks,
];
