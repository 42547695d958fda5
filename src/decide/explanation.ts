import {
  blocksBehind,
  certain,
  delegationsOn,
  describeBlocks,
  describeGrant,
  describeHolder,
  describeScope,
  describeWait,
  disclose,
  falseCondition,
  isUsedUp,
  listIds,
  missOf,
  purposesMissed,
  quote,
  transferTaking,
  type Block,
  type Holding,
  type MissReason,
  type Question,
  type State,
} from "../model/index.js";

export interface Missed {
  readonly holding: Holding;
  readonly reason: MissReason;
}

function firstFalse(state: State, { path, conditions }: Holding, question: Question): string | undefined {
  return conditions.map((link) => falseCondition(state, path, link, question)).find((each) => each !== undefined);
}

/** What lies behind a miss for BLOCKED or CONDITION_FALSE. */
export interface Cause {
  readonly block?: Block | undefined;
  readonly expression?: string | undefined;
}

export function causeOf(state: State, holding: Holding, question: Question): Cause {
  const reason = missOf(state, holding, question);
  if (reason === "BLOCKED") return { block: blocksBehind(holding, question, state)[0] };
  return reason === "CONDITION_FALSE" ? { expression: firstFalse(state, holding, question) } : {};
}

type Wording = (holding: Holding, question: Question, state: State) => string;

/** Each continues a sentence that begins with the grant. */
const MISSES: Record<MissReason, Wording> = {
  PENDING: ({ path: { grant } }) => (grant.kind === "delegation" ? `is ${describeWait(grant)}` : "is not active"),
  RELAY_ONLY: () => "is only for passing on",
  OTHER_PRINCIPAL: (_, { setting }) => `does not come from ${quote(setting.onBehalfOf ?? "")}`,
  OUTSIDE_VALIDITY: () => "is not in force at this time",
  OUT_OF_SCOPE: ({ path }) => `holds only ${describeScope(path.grant.scope)}`,
  CONDITION_FALSE: (holding, question, state) =>
    `needs the condition ${quote(firstFalse(state, holding, question) ?? "")} to be true`,
  DELEGATOR_DISABLED: ({ pausedBy }) => `is paused while ${quote(pausedBy ?? "")} is disabled`,
  BLOCKED: (holding, question, state) => `is stopped by ${describeBlocks(blocksBehind(holding, question, state))}`,
  TRANSFERRED: (holding, question) => {
    const { grant } = certain(transferTaking(holding, question), "the transfer behind a miss");
    return `has it transferred to ${describeHolder(grant.holder)} by ${describeGrant(grant)}`;
  },
  ALLOWANCE_USED_UP: ({ allowances }, _, state) =>
    `has nothing left of the allowance of ${quote(allowances.find((each) => isUsedUp(state, each))?.account ?? "")}`,
  NEEDS_ACTIVATION: (_, { setting }) =>
    `is not active in ${setting.session === null ? "any session" : `session ${quote(setting.session)}`}`,
  OTHER_PURPOSE: ({ purposes }, question, state) =>
    `is only for the purpose ${listIds(purposesMissed(state, purposes, question) ?? [], "or")}`,
  NOT_DISCLOSED: ({ path }, question, state) => disclose(state, path, question).unmet ?? "",
};

function asked({ permission, setting }: Question): string {
  const why = setting.purpose === null ? "" : ` for ${quote(setting.purpose)}`;
  return `use ${quote(permission)}${setting.resource === null ? "" : ` on ${quote(setting.resource)}`}${why}`;
}

export function explainAllowed({ path }: Holding, question: Question): string {
  const may = `${quote(question.user.id)} may ${asked(question)}`;
  const { grant, root, principal } = path;
  const assigned = `role ${quote(root.role)}${root.holder.kind === "GROUP" ? ` through group ${quote(root.holder.id)}` : ""}`;
  if (principal === null) return `${may}, being assigned ${assigned}.`;
  const [nearest, ...further] = delegationsOn(path);
  const from =
    further.length > 0 ? ` from ${quote(nearest?.grant.delegator ?? "")}, step ${further.length + 1} of a chain,` : "";
  return `${may} by ${describeGrant(grant)}${from} on behalf of ${quote(principal)}, who is assigned ${assigned}.`;
}

const MOST_TOLD = 3;

export function explainDenied(state: State, missed: readonly Missed[], question: Question, via: string | null): string {
  const told = missed
    .slice(0, MOST_TOLD)
    .map(({ holding, reason }) => `${describeGrant(holding.path.grant)} ${MISSES[reason](holding, question, state)}`);
  if (missed.length > MOST_TOLD) told.push(`${missed.length - MOST_TOLD} more missed too`);
  const none = via === null ? "no grant gives it to them" : `grant ${quote(via)} does not give it to them`;
  return `${quote(question.user.id)} may not ${asked(question)}: ${told.join("; ") || none}.`;
}
