import type { Catalogue } from "../catalogue/catalogue.js";
import { countItems } from "../catalogue/records.js";
import { carry, isNothing, itemsOutside, rightsWithin } from "../grants/carried.js";
import { childrenOf, type Path } from "../grants/path.js";
import type { Delegation, HolderKind } from "../grants/records.js";
import { prerequisiteShortfall } from "../grants/requirements.js";
import { sortedIds, without } from "../ids.js";
import { refusal, type Refusal, type RefusalCode } from "../refusal.js";
import { addDuration } from "../time/duration.js";
import { formatInstant, type Instant } from "../time/instant.js";
import { firstFrom, intersect, lastUntil, mostAtOnce, since } from "../time/periods.js";
import {
  counted,
  describeGrant,
  describeItems,
  describeSteps,
  isBlank,
  listIds,
  listPhrases,
  quote,
} from "../words.js";
import { inactiveAtSource } from "./active-source.js";
import { allowedBy, type Attempt } from "./attempt.js";
import { undelegableHandedOver } from "./handover.js";
import { pathToItems } from "./item-faults.js";
import type { DelegationRule } from "./records.js";
import { describeTerm, keepsToTerm } from "./term.js";

/** Why a rule does not allow something, as the end of a sentence that begins with the rule, and what is at fault. */
type Objection = readonly [RefusalCode, string, Pick<Refusal, "path" | "users" | "permissions">] | undefined;

/* What a rule asks of a delegation for as long as it lasts. */
type LastingCheck = (rule: DelegationRule, grant: Delegation, now: Instant) => Objection;

export function kindsAllowedBy({ recipients, acceptance }: DelegationRule): readonly HolderKind[] {
  return acceptance ? recipients.filter((kind) => kind === "USER") : recipients;
}

const allowsKindOfHolder: LastingCheck = (rule, { holder }) => {
  const kinds = kindsAllowedBy(rule);
  if (kinds.includes(holder.kind)) return undefined;
  const allowed =
    listPhrases(
      kinds.map((kind) => `a ${kind.toLowerCase()}`),
      "or",
    ) || "nobody";
  return ["NO_RULE", `allows delegating to ${allowed}, and not to a ${holder.kind.toLowerCase()}`, { path: ["to"] }];
};

const allowsMode: LastingCheck = ({ modes }, { mode, wasTransfer }) =>
  wasTransfer || modes.includes(mode)
    ? undefined
    : ["NO_RULE", `allows the mode ${listPhrases(modes, "or")}, and not ${mode}`, { path: ["mode"] }];

const allowsDepth: LastingCheck = ({ maxDepth }, { depth, furtherSteps }) => {
  if (maxDepth === null || depth + (furtherSteps ?? Infinity) <= maxDepth) return undefined;
  const remedy = depth > maxDepth ? "delegate from higher up" : describeSteps(maxDepth - depth);
  return [
    "DEPTH_EXCEEDED",
    `allows chains of ${counted(maxDepth, "step")}, and this is step ${depth}; ${remedy}`,
    { path: [depth > maxDepth ? "source" : "furtherSteps"] },
  ];
};

const allowsDuration: LastingCheck = ({ maxDuration }, { periods }) => {
  const latest = maxDuration === null ? Infinity : addDuration(firstFrom(periods), maxDuration);
  if ((lastUntil(periods) ?? Infinity) <= latest) return undefined;
  return [
    "DURATION_EXCEEDED",
    `allows at most ${maxDuration ?? ""}; end it by ${formatInstant(latest)}`,
    { path: ["validity"] },
  ];
};

const allowsTime: LastingCheck = (rule, grant, now) =>
  keepsToTerm(rule, grant, now) ? undefined : ["DURATION_EXCEEDED", describeTerm(rule, now), { path: ["validity"] }];

const LASTING_CHECKS = [allowsKindOfHolder, allowsMode, allowsDepth, allowsDuration, allowsTime];

/** What a rule excepts and a delegation has other than through a role, so that it cannot simply be left out. */
function namedThoughExcepted(
  catalogue: Catalogue,
  rule: DelegationRule,
  { grant, carried }: Path<Delegation>,
): string[] {
  if (rule.except.length === 0 || !carried.above) return [];
  const index = catalogue.permissions;
  if (grant.mode === "HANDOVER")
    return rule.except.filter((id) => grant.roles.some((role) => index.includes(catalogue.permissionsOf(role), id)));
  const named = carry(catalogue, carried.above, { ...grant, roles: [] });
  return rule.except.filter((id) => index.includes(named.permissions, id));
}

/**
 * Whether a rule allows a live delegation. Only its present content is judged, so it survives an edit that takes
 * something from its role. `bound` is the delegation once the rule's `except` has joined its own.
 */
export function stillAllows(
  catalogue: Catalogue,
  rule: DelegationRule,
  path: Path<Delegation>,
  bound: Path<Delegation>,
  now: Instant,
): boolean {
  return (
    catalogue.below(path.root.role).has(rule.from) &&
    namedThoughExcepted(catalogue, rule, path).length === 0 &&
    rightsWithin(bound.carried, allowedBy(catalogue, rule)) &&
    LASTING_CHECKS.every((check) => check(rule, path.grant, now) === undefined)
  );
}

/* What it asks of a request besides. */
type AskingCheck = (rule: DelegationRule, attempt: Attempt) => Objection;

const admitsDelegator: AskingCheck = ({ by }, { write, path, delegator }) => {
  const needs = by ? prerequisiteShortfall(write.state, path, by, delegator) : undefined;
  return needs === undefined
    ? undefined
    : [
        "NO_RULE",
        `is not open to ${quote(delegator.user.id)}, who would have to ${needs}`,
        { path: ["source"], users: [delegator.user.id] },
      ];
};

const allowsItems: AskingCheck = (rule, { write: { state }, path }) => {
  const outside = itemsOutside(state.catalogue, path.grant, allowedBy(state.catalogue, rule));
  if (countItems(outside) === 0) return undefined;
  const allowed = describeItems(rule.what ?? { roles: [rule.from] }) || "nothing";
  return [
    "NO_RULE",
    `does not allow ${describeItems(outside)}; it allows only ${allowed}, or a part of that`,
    { path: pathToItems(outside), permissions: outside.permissions },
  ];
};

const getsWholeRoles: AskingCheck = (rule, { path: { grant }, except }) =>
  rule.whole && grant.abilities.length + grant.permissions.length + except.length > 0
    ? [
        "NO_RULE",
        "allows only whole roles; name nothing but roles, with no `except`",
        { path: except.length > 0 ? ["except"] : pathToItems({ ...grant, roles: [] }) },
      ]
    : undefined;

const namesNothingExcepted: AskingCheck = (rule, { write: { state }, path, except }) => {
  const { grant, carried } = path;
  const asked = { ...path, grant: { ...grant, except } };
  const emptied = isNothing(carried) ? without(grant.except, except) : [];
  const barred = new Set([...namedThoughExcepted(state.catalogue, rule, asked), ...emptied]);
  return barred.size > 0
    ? [
        "NO_RULE",
        `never lets permission ${listIds(barred, "or")} pass; ask for something else`,
        {
          path: pathToItems(emptied.length > 0 || grant.mode === "HANDOVER" ? grant : { ...grant, roles: [] }),
          permissions: sortedIds(barred),
        },
      ]
    : undefined;
};

const allowsWidth: AskingCheck = ({ id, maxWidth }, { write: { state, now }, path: { grant, source } }) => {
  if (maxWidth === null || grant.kept.length > 0) return undefined;
  const wanted = since(grant.periods, now);
  const others = childrenOf(state, source.grant.id)
    .filter(
      (other) =>
        other.id !== grant.id && other.delegator === grant.delegator && other.rule === id && other.kept.length === 0,
    )
    .filter((other) => other.amends === undefined)
    .map((other) => intersect(other.periods, wanted));
  if (mostAtOnce(others) < maxWidth) return undefined;
  const limit = `${quote(grant.delegator)} ${counted(maxWidth, "delegation")} at a time from ${describeGrant(source.grant)}`;
  return ["WIDTH_EXCEEDED", `allows ${limit}; revoke one, or ask for another time`, { path: ["validity"] }];
};

const allowsLead: AskingCheck = ({ maxLead }, { write: { now }, path: { grant } }) => {
  const latest = maxLead === null ? Infinity : addDuration(now, maxLead);
  if (firstFrom(grant.periods) <= latest) return undefined;
  return [
    "DURATION_EXCEEDED",
    `allows booking at most ${maxLead ?? ""} ahead; begin by ${formatInstant(latest)}, or ask later`,
    { path: ["validity"] },
  ];
};

const hasApproverForUndelegable: AskingCheck = ({ approver }, { write: { state }, path }) => {
  const undelegable = path.grant.mode === "HANDOVER" && approver === null ? undelegableHandedOver(state, path) : [];
  if (undelegable.length === 0) return undefined;
  return [
    "NOT_DELEGABLE",
    `needs an \`approver\` before it can hand over ${listIds(undelegable)}, which cannot be delegated`,
    { path: ["roles"], permissions: undelegable },
  ];
};

const drawsOnWhatIsActive: AskingCheck = ({ fromActive }, attempt) => {
  const inactive = fromActive && inactiveAtSource(attempt);
  return inactive && ["NOT_HELD", ...inactive];
};

const isGivenAReason: AskingCheck = ({ requireReason }, { path }) =>
  requireReason && isBlank(path.grant.reason)
    ? ["INVALID", "needs a `reason`; say what the delegation is for", { path: ["reason"] }]
    : undefined;

const ASKING_CHECKS = [
  admitsDelegator,
  allowsItems,
  getsWholeRoles,
  namesNothingExcepted,
  allowsWidth,
  allowsLead,
  hasApproverForUndelegable,
  drawsOnWhatIsActive,
  isGivenAReason,
];

/** Everything that a rule has against a request, but for its `to`, which is one of the requirements. */
export function ruleRefusals(rule: DelegationRule, attempt: Attempt): Refusal[] {
  return [
    ...ASKING_CHECKS.map((check) => check(rule, attempt)),
    ...LASTING_CHECKS.map((check) => check(rule, attempt.path.grant, attempt.write.now)),
  ]
    .filter((objection) => objection !== undefined)
    .map(([code, why, about]) => refusal(code, `Rule ${quote(rule.id)} ${why}.`, { rule: rule.id, ...about }));
}
