import { callerHolds, describeCaller, isAdministrator, mayDrawOn, type Actor } from "../administration/powers.js";
import { mergeIfAmendment } from "../amending/amendment.js";
import { amend, endGrant, exclude } from "../grants/edits.js";
import { namedDelegation } from "../grants/named-delegation.js";
import { hasHandIn, type Path } from "../grants/path.js";
import { reachesUser } from "../grants/reach.js";
import { isUser, type Delegation } from "../grants/records.js";
import { refuse, refuseAny } from "../refusal.js";
import { describeGrant, describeHolder, describeScope, describeWait, listIds, quote } from "../words.js";
import type { Handler, Write } from "../write.js";
import { completeHandover, handoverObstacles, undelegableHandedOver } from "./handover.js";
import { approvedBy, hasApproved, meetsApproverWhere } from "./quorum.js";

/** Why the caller cannot be a delegation's approver. */
export function approvalFault(actor: Actor, path: Path<Delegation>): string | undefined {
  const { state, caller } = actor;
  const { approver, scope, maker, createdBy } = path.grant;
  if (caller === null) return undefined;
  if (caller === maker || caller === createdBy || hasHandIn(path, caller) || reachesUser(state, path, caller)) {
    return "they made it, are upstream of it or would receive it, so someone else must";
  }
  if (isAdministrator(actor)) return undefined;
  if (approver !== null && callerHolds(actor, approver, scope)?.source === null) {
    if (meetsApproverWhere(state, path, caller)) return undefined;
    return `an approver must meet the condition ${quote(path.grant.quorum?.where ?? "")}`;
  }
  return `that takes ${approver === null ? "" : `role ${quote(approver)}, assigned ${scope === null ? "without a scope" : describeScope(scope)}, or `}locum:admin`;
}

function isRecipient(actor: Actor, path: Path<Delegation>): boolean {
  return isUser(path.grant.holder, actor.caller) && mayDrawOn(actor, path);
}

/** Whether it lacks a consent that is the caller's to give. */
export function waitsFor(actor: Actor, path: Path<Delegation>): boolean {
  const { acceptance, approval } = path.grant;
  if (acceptance === "AWAITED" && isRecipient(actor, path)) return true;
  return approval === "AWAITED" && !hasApproved(path.grant, actor.caller) && approvalFault(actor, path) === undefined;
}

function requireHandoverStillFit({ state }: Write, path: Path<Delegation>): void {
  refuseAny(handoverObstacles(state, path));
  const undelegable = path.grant.approval === "NOT_ASKED" ? undelegableHandedOver(state, path) : [];
  if (undelegable.length === 0) return;
  const gained = `Role ${quote(path.root.role)} now has ${listIds(undelegable)}, which cannot be delegated`;
  refuse("NOT_DELEGABLE", `${gained}; the handover must be offered again, under a rule with an \`approver\`.`, {
    permissions: undelegable,
  });
}

function notWaiting(grant: Delegation, what: string): never {
  return refuse(
    "INVALID",
    `Delegation ${quote(grant.id)} is not waiting ${what}; it is ${grant.state === "ACTIVE" ? "active already" : describeWait(grant)}.`,
  );
}

function giveConsent(
  write: Write,
  path: Path<Delegation>,
  given: Partial<Pick<Delegation, "acceptance" | "approval" | "quorum">>,
): void {
  const { mode, acceptance, approval } = { ...path.grant, ...given };
  const complete = acceptance !== "AWAITED" && approval !== "AWAITED";
  if (mode === "HANDOVER") requireHandoverStillFit(write, path);
  if (mode === "HANDOVER" && complete) completeHandover(write, path);
  else amend(write.draft, path.grant, () => ({ ...given, state: complete ? "ACTIVE" : "PENDING" }));
  write.refusesBreachOf = ({ kind }) => kind === "MAX_HOLDERS";
  if (complete) mergeIfAmendment(write, path.grant.id);
}

export const accept: Handler<"accept"> = (write, { id }) => {
  const path = namedDelegation(write, id);
  const { holder, acceptance } = path.grant;
  if (acceptance !== "AWAITED") notWaiting(path.grant, "to be accepted");
  if (!isRecipient(write, path)) {
    refuse(
      "NOT_AUTHORIZED",
      `${describeCaller(write)} cannot accept ${describeGrant(path.grant)}, which ${quote(path.grant.delegator)} offers to ${describeHolder(holder)}; only its recipient can.`,
    );
  }
  giveConsent(write, path, { acceptance: "GIVEN" });
};

export const approve: Handler<"approve"> = (write, { id }) => {
  const path = namedDelegation(write, id);
  const { grant } = path;
  if (grant.approval !== "AWAITED") notWaiting(grant, "to be approved");
  const fault = hasApproved(grant, write.caller)
    ? "they have done so already, and the next approval must be someone else's"
    : approvalFault(write, path);
  if (fault !== undefined)
    refuse("NOT_AUTHORIZED", `${describeCaller(write)} cannot approve ${describeGrant(grant)}: ${fault}.`);
  if (write.caller !== null && grant.holder.kind !== "USER") exclude(write.draft, grant, [write.caller]);
  giveConsent(write, path, approvedBy(grant, write.caller, write.now));
};

export const decline: Handler<"decline"> = (write, { id }) => {
  const path = namedDelegation(write, id);
  const { grant } = path;
  if (grant.state !== "PENDING") notWaiting(grant, "for consent");
  if (!isRecipient(write, path) && approvalFault(write, path) !== undefined) {
    refuse(
      "NOT_AUTHORIZED",
      `Only ${grant.holder.kind === "USER" ? `${quote(grant.holder.id)} or ` : ""}an approver can decline ${describeGrant(grant)}; ${quote(grant.delegator)} can revoke it.`,
    );
  }
  endGrant(write.draft, grant, "DECLINED", write.now);
};
