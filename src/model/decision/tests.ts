import { blocksTaking, lossAlong } from "../blocks/loss.js";
import type { Block } from "../blocks/records.js";
import type { Transfer } from "../delegating/transfers.js";
import { comesFrom, isInForce, isRelay } from "../grants/path.js";
import { covers, restricts } from "../grants/scope.js";
import { disclose } from "../purposes/disclosing.js";
import { purposesMissed } from "../purposes/narrowing.js";
import { isActive } from "../sessions/active.js";
import type { State } from "../state/state.js";
import { firstFrom } from "../time/periods.js";
import { isWithin } from "../time/validity.js";
import { isUsedUp } from "../usage/allowances.js";
import { falseCondition } from "./conditions.js";
import type { Holding } from "./holding.js";
import { includes, type Question } from "./question.js";

type Test = (holding: Holding, question: Question, state: State) => boolean;

const isNotPending = ({ path }: Holding) => path.grant.state === "ACTIVE";

const isNotRelay = ({ path }: Holding) => !isRelay(path);

const servesThePrincipal: Test = ({ path }, { user, setting: { onBehalfOf } }) =>
  onBehalfOf === null || comesFrom(path, user.id, onBehalfOf);

/** A delegation's periods and scope lie inside its source's, so its own stand for the whole path. */
const isInsideValidity: Test = ({ path, recurrences }, { setting }) =>
  isWithin(path.grant.periods, recurrences, setting.now);

const coversTheResource: Test = ({ path }, { setting }) => covers(path.grant.scope, setting.resource);

const meetsEveryCondition: Test = ({ path, conditions }, question, state) =>
  conditions.length === 0 || conditions.every((link) => falseCondition(state, path, link, question) === undefined);

const hasNobodyDisabledUpstream = ({ pausedBy }: Holding) => pausedBy === undefined;

/** The blocks behind a miss for BLOCKED. */
export function blocksBehind({ blocked }: Holding, { right, setting }: Question, { catalogue }: State): Block[] {
  return blocksTaking(
    catalogue,
    blocked,
    ({ scope }) => restricts(scope, setting.resource),
    (loss) => includes(loss, right),
  );
}

const isNotBlocked: Test = ({ path, blocked }, question, state) => {
  if (blocked.length === 0) return true;
  const loss = lossAlong(state.catalogue, blocked, ({ scope }) => restricts(scope, question.setting.resource));
  if (includes(loss, question.right)) return false;
  return loss.narrowed.every(({ path: { grant }, carried }) => {
    const link = { maker: grant.kind === "delegation" ? grant.maker : null, whens: [], carried };
    return falseCondition(state, path, link, question) === undefined;
  });
};

/** The transfer that has taken the right out of a holding. */
export function transferTaking({ transfers }: Holding, { right, setting }: Question): Transfer | undefined {
  return transfers.find(
    (transfer) =>
      includes(transfer.takes, right) &&
      restricts(transfer.grant.scope, setting.resource) &&
      isInForce(transfer, setting.now),
  );
}

const isNotTransferred: Test = (holding, question) =>
  holding.transfers.length === 0 || !transferTaking(holding, question);

const isActivated: Test = ({ path, needsActivation }, question, state) =>
  (question.setting.session === null && !needsActivation) || isActive(state, path, question);

const servesThePurpose: Test = ({ purposes }, question, state) =>
  purposes.length === 0 || !purposesMissed(state, purposes, question);

const isDisclosed: Test = ({ path, discloses }, question, state) =>
  !discloses || disclose(state, path, question).unmet === undefined;

const hasSomethingLeft: Test = ({ allowances }, _, state) =>
  allowances.length === 0 || !allowances.some((allowance) => isUsedUp(state, allowance));

const always = () => true;

/** In a settled state a live grant's last period is not over, so one period that has begun is in force. */
const isAlwaysValid = ({ path: { grant }, recurrences }: Holding) =>
  recurrences.length === 0 &&
  grant.periods.length === 1 &&
  (grant.kind === "assignment" ? grant.begun : firstFrom(grant.periods) <= grant.createdAt);

/**
 * All must hold for a grant to allow. The first that does not is why it missed. `isSure` says that a holding passes
 * whatever is asked, if that names no session and no principal.
 */
const TESTS = [
  { miss: "PENDING", holds: isNotPending, isSure: isNotPending },
  { miss: "RELAY_ONLY", holds: isNotRelay, isSure: isNotRelay },
  { miss: "OTHER_PRINCIPAL", holds: servesThePrincipal, isSure: always },
  { miss: "OUTSIDE_VALIDITY", holds: isInsideValidity, isSure: isAlwaysValid },
  { miss: "OUT_OF_SCOPE", holds: coversTheResource, isSure: ({ path }) => path.grant.scope === null },
  { miss: "CONDITION_FALSE", holds: meetsEveryCondition, isSure: ({ conditions }) => conditions.length === 0 },
  { miss: "DELEGATOR_DISABLED", holds: hasNobodyDisabledUpstream, isSure: hasNobodyDisabledUpstream },
  { miss: "BLOCKED", holds: isNotBlocked, isSure: ({ blocked }) => blocked.length === 0 },
  { miss: "TRANSFERRED", holds: isNotTransferred, isSure: ({ transfers }) => transfers.length === 0 },
  { miss: "NEEDS_ACTIVATION", holds: isActivated, isSure: ({ needsActivation }) => !needsActivation },
  { miss: "OTHER_PURPOSE", holds: servesThePurpose, isSure: ({ purposes }) => purposes.length === 0 },
  { miss: "NOT_DISCLOSED", holds: isDisclosed, isSure: ({ discloses }) => !discloses },
  // Last, so that `startUse` can tell a grant that lacks nothing else.
  { miss: "ALLOWANCE_USED_UP", holds: hasSomethingLeft, isSure: ({ allowances }) => allowances.length === 0 },
] as const satisfies readonly { miss: string; holds: Test; isSure: (holding: Holding) => boolean }[];

/** Whether a holding allows all that it carries, everywhere and for as long as the state stands. */
export function isOutright(holding: Holding): boolean {
  return TESTS.every(({ isSure }) => isSure(holding));
}

export type MissReason = (typeof TESTS)[number]["miss"];
export const MISS_REASONS: readonly MissReason[] = TESTS.map(({ miss }) => miss);

/** Why a holding that carries the right does not allow it. Undefined if it does. */
export function missOf(state: State, holding: Holding, question: Question): MissReason | undefined {
  for (const { miss, holds } of TESTS) if (!holds(holding, question, state)) return miss;
  return undefined;
}

/** Misses that only a write can cure. A condition is among them unless it reads `now`, which `meets` must see to. */
const LASTING = new Set<MissReason>([
  "PENDING",
  "RELAY_ONLY",
  "OTHER_PRINCIPAL",
  "OUT_OF_SCOPE",
  "CONDITION_FALSE",
  "OTHER_PURPOSE",
  "ALLOWANCE_USED_UP",
]);

export function missesForGood(state: State, holding: Holding, question: Question): boolean {
  return TESTS.some(({ miss, holds }) => LASTING.has(miss) && !holds(holding, question, state));
}

/** The first of a user's holdings that allows. */
export function allowing(state: State, holdings: readonly Holding[], question: Question): Holding | undefined {
  if (question.user.disabled) return undefined;
  for (const holding of holdings) {
    if (includes(holding.path.carried, question.right) && missOf(state, holding, question) === undefined)
      return holding;
  }
  return undefined;
}
