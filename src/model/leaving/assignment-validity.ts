import { requireMayAssign } from "../administration/assignments.js";
import { describeCaller, isAdministrator } from "../administration/powers.js";
import { pathOf } from "../grants/path.js";
import { reachesUser } from "../grants/reach.js";
import type { Assignment } from "../grants/records.js";
import type { Request } from "../input/requests.js";
import { blamingField, refuse } from "../refusal.js";
import { changeValidity, requireSameRecurrence } from "../revoking/change-validity.js";
import { contains, firstFrom, replaceFuture, since } from "../time/periods.js";
import { requestedPeriods } from "../time/validity.js";
import { describeGrant, quote } from "../words.js";
import type { Handler, Write } from "../write.js";

function requireCouldHaveMade(write: Write, grant: Assignment): void {
  const { state, caller } = write;
  try {
    requireMayAssign(write, { ...grant, to: grant.holder });
  } catch (error) {
    throw blamingField(error, "id");
  }
  if (isAdministrator(write) || !reachesUser(state, pathOf(state, grant), caller)) return;
  const who = describeCaller(write);
  refuse("NOT_AUTHORIZED", `${who} is reached by ${describeGrant(grant)}; another administrator must change it.`);
}

/** Settling clips what is below. Time that is added goes no further than the assignment. */
function changeAssignment(write: Write, grant: Assignment, { validity, propagation }: Request<"changeValidity">): void {
  const { draft, now } = write;
  requireCouldHaveMade(write, grant);
  if (propagation === "LOCAL") {
    refuse("INVALID", "What rests on an assignment has nowhere to move up to; leave out `propagation`.", {
      path: ["propagation"],
    });
  }
  requireSameRecurrence(validity, grant);
  const future = since(requestedPeriods(validity, now), now);
  const periods = replaceFuture(grant.periods, future, now);
  if (!contains(grant.periods, future)) write.refusesBreachOf = () => true;
  draft.put("grants", { ...grant, periods, begun: firstFrom(periods) <= now });
  if (grant.entry !== null)
    write.warnings.push(
      `A policy knows this assignment as ${quote(grant.entry)}; applying that entry again resets it.`,
    );
}

export const changeAnyValidity: Handler<"changeValidity"> = (write, request) => {
  const grant = write.state.grants.get(request.id);
  if (grant?.kind !== "assignment") return changeValidity(write, request);
  changeAssignment(write, grant, request);
};
