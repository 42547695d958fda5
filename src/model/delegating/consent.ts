import { describeCaller, isAdministrator, type Actor } from "../administration/powers.js";
import { holdsRole } from "../decision/holds.js";
import { amend, endGrant, exclude } from "../grants/edits.js";
import { namedDelegation } from "../grants/named-delegation.js";
import { hasHandIn, type Path } from "../grants/path.js";
import { reachesUser } from "../grants/reach.js";
import { isUser, type Delegation } from "../grants/records.js";
import { refuse, refuseAny } from "../refusal.js";
import { describeGrant, describeHolder, describeScope, quote } from "../words.js";
import type { Handler, Write } from "../write.js";
import { completeHandover, handoverObstacles } from "./handover.js";

/** Why the caller cannot be a delegation's approver. */
export function approvalFault(actor: Actor, path: Path<Delegation>): string | undefined {
  const { state, caller, now } = actor;
  const { approver, scope, maker, createdBy } = path.grant;
  if (caller === null) return undefined;
  if (caller === maker || caller === createdBy || hasHandIn(path, caller) || reachesUser(state, path, caller)) {
    return "they made it, are upstream of it or would receive it, so someone else must";
  }
  if (
    isAdministrator(actor) ||
    (approver !== null && holdsRole(state, caller, approver, scope, now)?.path.source === null)
  )
    return undefined;
  return `that takes ${approver === null ? "" : `role ${quote(approver)}, held by an assignment ${describeScope(scope)}, or `}locum:admin`;
}

function giveConsent(
  write: Write,
  path: Path<Delegation>,
  given: Partial<Pick<Delegation, "acceptance" | "approval">>,
): void {
  const { mode, acceptance, approval } = { ...path.grant, ...given };
  const complete = acceptance !== "AWAITED" && approval !== "AWAITED";
  if (mode === "HANDOVER") refuseAny(handoverObstacles(write.state, path));
  if (mode === "HANDOVER" && complete) completeHandover(write, path);
  else amend(write.draft, path.grant, () => ({ ...given, state: complete ? "ACTIVE" : "PENDING" }));
  write.refusesBreachOf = ({ kind }) => kind === "MAX_HOLDERS";
}

export const accept: Handler<"accept"> = (write, { id }) => {
  const path = namedDelegation(write, id);
  const { holder, acceptance } = path.grant;
  if (acceptance !== "AWAITED") refuse("INVALID", `Delegation ${quote(id)} is not waiting to be accepted.`);
  if (!isUser(holder, write.caller)) {
    refuse("NOT_AUTHORIZED", `Only its recipient, ${describeHolder(holder)}, can accept ${describeGrant(path.grant)}.`);
  }
  giveConsent(write, path, { acceptance: "GIVEN" });
};

export const approve: Handler<"approve"> = (write, { id }) => {
  const path = namedDelegation(write, id);
  const { grant } = path;
  if (grant.approval !== "AWAITED") refuse("INVALID", `Delegation ${quote(id)} is not waiting to be approved.`);
  const fault = approvalFault(write, path);
  if (fault !== undefined)
    refuse("NOT_AUTHORIZED", `${describeCaller(write)} cannot approve ${describeGrant(grant)}: ${fault}.`);
  if (write.caller !== null && grant.holder.kind !== "USER") exclude(write.draft, grant, [write.caller]);
  giveConsent(write, path, { approval: "GIVEN" });
};

export const decline: Handler<"decline"> = (write, { id }) => {
  const path = namedDelegation(write, id);
  const { grant } = path;
  if (grant.state !== "PENDING")
    refuse("INVALID", `Delegation ${quote(id)} is not waiting for consent; revoke or relinquish it.`);
  if (!isUser(grant.holder, write.caller) && approvalFault(write, path) !== undefined) {
    refuse(
      "NOT_AUTHORIZED",
      `Only its recipient or an approver can decline ${describeGrant(grant)}; its delegator can revoke it.`,
    );
  }
  endGrant(write.draft, grant, "DECLINED", write.now);
};
