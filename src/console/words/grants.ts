import type { Delegation, Grant } from "../api/fragments.js";
import { isUsedUp, leftOf } from "./allowances.js";
import { capitalised, counted, holderName, listed, nameOf, names, type Named } from "./names.js";
import { purposesOf } from "./purposes.js";
import { day, isToCome, lengthOf, moment } from "./time.js";

interface Items {
  readonly roles: readonly Named[];
  readonly abilities: readonly Named[];
  readonly permissions: readonly Named[];
}

export const itemsOf = ({ roles, abilities, permissions }: Items, most = 3) =>
  names([...roles, ...abilities, ...permissions], { most });

export const whatOf = (grant: Grant, most?: number) =>
  grant.__typename === "Assignment" ? nameOf(grant.role) : itemsOf(grant, most) || "Nothing";

export const whereOf = ({ scope }: { scope: string | null }) => (scope === null ? "" : ` in ${scope}`);

/** For the middle of a sentence, where a name such as Read code would be taken for a part of it. */
export const heldOf = (grant: Grant) => `“${whatOf(grant)}”${whereOf(grant)}`;

export const isRequest = (grant: Grant) => grant.__typename === "Delegation" && grant.isRequest;

/** A request's time may begin with its approval, and with no end it gets all that the lender can give. */
function askedSpanOf(grant: Grant): string | undefined {
  if (grant.__typename !== "Delegation" || !grant.isRequest) return undefined;
  if (grant.requestedFor) return `for ${lengthOf(grant.requestedFor)} from the approval`;
  return grant.until ? undefined : "for as long as is allowed";
}

/** "until 8 Jan", "2 Jan to 8 Jan" or "with no end date". */
export function spanOf(grant: Grant, show = day): string {
  const { periods, until } = grant;
  const from = periods[0]?.from;
  const asked = askedSpanOf(grant);
  if (asked) return asked;
  if (from && isToCome(from)) return until ? `from ${show(from)} to ${show(until)}` : `from ${show(from)} on`;
  return until ? `until ${show(until)}` : "with no end date";
}

export function periodsOf(grant: Grant): string[] {
  const asked = askedSpanOf(grant);
  if (asked) return [capitalised(asked)];
  return grant.periods.map(({ from, until }) =>
    until ? `${moment(from)} to ${moment(until)}` : `From ${moment(from)} on`,
  );
}

/** "Security officer", or "2 people who are Security officer". */
export function approversOf({ approver, approverCount }: { approver: Named | null; approverCount: number }): string {
  if (approverCount < 2) return approver ? nameOf(approver) : "an approver";
  return `${counted(approverCount, "person", "people")}${approver ? ` who are ${nameOf(approver)}` : ""}`;
}

/** Whom a pending delegation waits for. */
export function waitOf(grant: Delegation): string {
  const { holder, acceptance, approval, approvals } = grant;
  if (grant.isRequest) return `${nameOf(grant.delegator)} to agree`;
  const soFar = approvals.length > 0 ? ` (${approvals.length} so far)` : "";
  return listed([
    ...(acceptance === "AWAITED" ? [`${nameOf(holder)} to accept`] : []),
    ...(approval === "AWAITED" ? [`approval by ${approversOf(grant)}${soFar}`] : []),
  ]);
}

export function stepsOf(furtherSteps: number | null): string {
  if (furtherSteps === 0) return "Cannot be passed on";
  if (furtherSteps === null) return "Can be passed on freely";
  return `Can be passed on ${furtherSteps === 1 ? "once" : counted(furtherSteps, "time")}`;
}

export const MODES: Record<Delegation["mode"], { name: string; meaning: string; verb: string; did: string }> = {
  GRANT: { name: "Share", meaning: "Both can use it", verb: "lend", did: "lent" },
  TRANSFER: { name: "Transfer", meaning: "The lender cannot use it meanwhile", verb: "transfer", did: "transferred" },
  RELAY: { name: "Relay", meaning: "Only for passing on, not for using", verb: "lend", did: "lent" },
  HANDOVER: { name: "Hand over", meaning: "The role moves for good", verb: "hand over", did: "handed over" },
};

/** What someone who has only a line about a grant must not miss. */
export function cautionsOf(grant: Grant): string[] {
  if (grant.__typename === "Assignment") return [];
  const { mode, state, except, purposes } = grant;
  const left = leftOf(grant.allowances);
  return [
    ...(left ? [`${capitalised(left)} left`] : []),
    ...(except.length > 0 ? [`Without ${names(except)}`] : []),
    ...(purposes ? [`Only for ${purposesOf(purposes)}`] : []),
    ...(mode === "GRANT" ? [] : [MODES[mode].meaning]),
    ...(state === "PENDING" ? [`Waiting for ${waitOf(grant)}`] : []),
  ];
}

const ENDINGS: Partial<Record<string, string>> = {
  REVOKED: "Revoked",
  RELINQUISHED: "Given up",
  DECLINED: "Declined",
  UNASSIGNED: "Unassigned",
  HANDED_OVER: "Handed over",
  EXPIRED: "Ran out",
  SOURCE_LOST: "Ended with its source",
  UNQUALIFIED: "No longer qualified",
  RULE_WITHDRAWN: "No longer allowed",
  MERGED: "Added to the loan",
  HOLDER_REMOVED: "Holder removed",
  CONSTRAINT: "Gave way to a constraint",
};

export type Tone = "good" | "wait" | "bad" | "plain";

export function standingOf(grant: Grant): { text: string; tone: Tone } {
  if (grant.state === "ENDED") return { text: ENDINGS[grant.endReason ?? ""] ?? "Ended", tone: "plain" };
  if (grant.state === "PENDING") return { text: "Waiting", tone: "wait" };
  if (isUsedUp(grant.allowances)) return { text: "Used up", tone: "bad" };
  if (grant.inForce) return { text: "Active", tone: "good" };
  const from = grant.periods[0]?.from;
  return { text: from && isToCome(from) ? `Starts ${day(from)}` : "Outside its hours", tone: "plain" };
}

/** How a grant stands that gives nothing until it is switched on. */
export function switchedOf(grant: Grant, isOn: boolean): ReturnType<typeof standingOf> {
  if (!grant.inForce) return standingOf(grant);
  return isOn ? { text: "On", tone: "good" } : { text: "Off", tone: "plain" };
}

/** Whose face stands for a grant in the eyes of its holder. */
export const giverOf = (grant: Grant) =>
  grant.__typename === "Delegation" ? grant.delegator : { ...grant.role, __typename: "Role" };

/** Who gave it to whom. */
export function routeOf(grant: Grant): string {
  const to = holderName(grant.holder);
  if (grant.__typename === "Delegation" && grant.isRequest) return `Asked of ${nameOf(grant.delegator)} by ${to}`;
  return grant.__typename === "Assignment" ? `Assigned to ${to}` : `Lent by ${nameOf(grant.delegator)} to ${to}`;
}
