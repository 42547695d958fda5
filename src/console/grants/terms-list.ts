import type { GrantTerms, LinkAbove } from "../api/fragments.js";
import { allowanceOf } from "../words/allowances.js";
import { isRequest, MODES, periodsOf, stepsOf, waitOf, whatOf } from "../words/grants.js";
import { capitalised, counted, nameOf, names, someNames } from "../words/names.js";
import { LEVELS, purposesOf } from "../words/purposes.js";
import { lengthOf, moment, windowsOf } from "../words/time.js";

type DelegationTerms = Extract<GrantTerms, { __typename: "Delegation" }>;
type Value = string | false | null | undefined;

const LONG_NAME = 32;
const ALL = { most: Infinity };
const term = (name: string, values: Value | Value[], isCode = false) => ({
  name,
  values: [...new Set([values].flat())].filter((value): value is string => Boolean(value)),
  isCode,
  isCut: false,
  rules: [] as readonly string[],
});

function onwardOf({ allOf, anyOf, noneOf, groups, where }: DelegationTerms["onwardTo"][number]): Value[] {
  const any = { ...ALL, last: "or" };
  return [
    allOf.length > 0 && `Someone who is ${names(allOf, ALL)}`,
    anyOf.length > 0 && `Someone who is ${names(anyOf, any)}`,
    noneOf.length > 0 && `Someone who is not ${names(noneOf, any)}`,
    groups.length > 0 && `Someone in ${names(groups, any)}`,
    where,
  ];
}

function ticketOf({ maxActivations, per, spent, whileActive, whileInactive }: NonNullable<DelegationTerms["ticket"]>) {
  const each = per === "WINDOW" ? " in each window" : "";
  return [
    "Has to be switched on before use",
    maxActivations !== null && `At most ${counted(maxActivations, "time")}${each}; ${spent} used`,
    ...whileActive.map(({ user, role }) => `Only while ${nameOf(user)} is active as ${nameOf(role)}`),
    ...whileInactive.map(({ user, role }) => `Only while ${nameOf(user)} is not active as ${nameOf(role)}`),
  ];
}

function ownTermsOf(grant: GrantTerms) {
  const { maxActivation } = grant;
  const glass = maxActivation && `Has to be switched on with a reason, for up to ${lengthOf(maxActivation)} at a time`;
  if (grant.__typename === "Assignment") {
    return [term("Use", glass ?? (grant.activation === "REQUIRED" && "Has to be switched on before use"))];
  }
  const { mode, createdBy, delegator, purposes, level } = grant;
  const approvals = grant.approvals.map(({ by, at }) => `${by ? nameOf(by) : "The operator"}, on ${moment(at)}`);
  return [
    term("Only for", purposes && purposesOf(purposes)),
    term("Detail", level && LEVELS[level]),
    term("Held back", names(grant.except, ALL)),
    term("Not for", someNames(grant.excluded, 8)),
    term("Kind", mode !== "GRANT" && `${MODES[mode].name}. ${MODES[mode].meaning}`),
    term("Passing on", stepsOf(grant.furtherSteps)),
    term("Only on to", grant.onwardTo.flatMap(onwardOf)),
    term("Holder must meet", grant.where, true),
    term("Use", [glass, ...(grant.ticket ? ticketOf(grant.ticket) : [])]),
    term("Waiting for", grant.state === "PENDING" && capitalised(waitOf(grant))),
    term("Approved by", approvals),
    term("Approvers must meet", grant.approverWhere, true),
    term(
      "Arranged by",
      !grant.isRequest && createdBy?.id !== delegator.id && (createdBy ? nameOf(createdBy) : "The operator"),
    ),
    term(
      "Lapses",
      grant.state === "PENDING" && grant.requestExpiresAt && `${moment(grant.requestExpiresAt)}, without an answer`,
    ),
    term("Rule", grant.rule),
    term("Allowance", grant.allowance && allowanceOf(grant.allowance)),
  ];
}

/** A link that was taken out of the path has left its limits with the one below. */
const keptBy = (link: LinkAbove) => (link.__typename === "Delegation" ? link.kept : []);

/** The rules on a path that add a condition of their own. */
export const conditionalRulesOn = (path: readonly LinkAbove[]) => [
  ...new Set(path.flatMap((link) => (link.__typename === "Delegation" && link.hasRuleCondition ? [link.rule] : []))),
];

/** The conditions of a path's grants, without those of their rules. */
export function conditionsOn(path: readonly LinkAbove[]): string[] {
  const kept = path.flatMap(keptBy).flatMap(({ when, ruleWhen }) => [ruleWhen, when]);
  return [...new Set([...kept, ...path.map(({ when }) => when)])].filter((when) => when !== null);
}

/** Every term that a grant has, in everyday words, with those that come down to it from above. */
export function termsOf(grant: GrantTerms, above: readonly LinkAbove[]) {
  const path: LinkAbove[] = [...above, grant];
  const kept = path.flatMap(keptBy);
  const windows = [...kept, ...path].map(({ recurrence }) => recurrence && windowsOf(recurrence));
  const most = grant.carries.some((each) => nameOf(each).length > LONG_NAME) ? 2 : 8;
  return [
    term("What", whatOf(grant, 12)),
    { ...term("Allows", someNames(grant.carries, most)), isCut: grant.carries.length > most },
    term("From", grant.__typename === "Delegation" && nameOf(grant.delegator)),
    term("When", [...periodsOf(grant), ...windows]),
    term("Ended", grant.endedAt && moment(grant.endedAt)),
    term("Where", grant.scope ?? (isRequest(grant) ? "Wherever the lender has it" : "Everywhere")),
    { ...term("Only if", conditionsOn(path), true), rules: conditionalRulesOn(path) },
    term("Reason", grant.reason),
    ...ownTermsOf(grant),
  ].filter(({ values, rules }) => values.length + rules.length > 0);
}
