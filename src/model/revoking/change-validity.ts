import { describeCaller, isAdministrator } from "../administration/powers.js";
import { countItems } from "../catalogue/records.js";
import { periodsFor } from "../delegating/attempt.js";
import { ruleOf } from "../delegating/bound-rule.js";
import { faultsOf } from "../delegating/judge.js";
import { certain } from "../errors.js";
import { itemsOutside } from "../grants/carried.js";
import { amend } from "../grants/edits.js";
import { namedDelegation } from "../grants/named-delegation.js";
import type { Path } from "../grants/path.js";
import type { Delegation, Grant } from "../grants/records.js";
import { standingOf } from "../grants/standing.js";
import { without } from "../ids.js";
import { same } from "../json.js";
import { placed, refuse, refuseAny } from "../refusal.js";
import { contains, firstFrom, replaceFuture, since, type Periods } from "../time/periods.js";
import type { Validity } from "../time/validity.js";
import { describeGrant, describeItems, quote } from "../words.js";
import type { Handler, Write } from "../write.js";
import { forbidLocalOnOwn, lackOfAuthorityToRevoke, ownStepOn } from "./authority.js";
import { requireSpliceable } from "./splice-bans.js";
import { splice } from "./splice.js";

/** More time is judged as a new request for the whole would be, under the rule that the delegation is bound to. */
function requireAsNewRequest(write: Write, path: Path<Delegation>, periods: Periods, reason: string | null): void {
  const { state } = write;
  const { grant, source } = path;
  const rule = ruleOf(state, grant);
  const user = certain(state.users.get(grant.delegator), "a live delegation's delegator");
  if (ownStepOn(write, path) !== path && !isAdministrator(write)) {
    refuse(
      "NOT_AUTHORIZED",
      `${describeCaller(write)} may shorten ${describeGrant(grant)}, but only ${quote(user.id)} may add time to it.`,
      { path: ["validity"] },
    );
  }
  if (user.disabled)
    refuse("NOT_AUTHORIZED", `${quote(user.id)} is disabled, so no time can be added to what they lent.`, {
      path: ["validity"],
      users: [user.id],
    });
  if (rule.approver !== null) {
    refuse(
      "NOT_AUTHORIZED",
      `Under rule ${quote(rule.id)} more time needs a new approval; make a new delegation for it.`,
      { rule: rule.id, path: ["validity"] },
    );
  }
  const lost = itemsOutside(state.catalogue, grant, source.carried);
  if (countItems(lost) > 0) {
    refuse(
      "NOT_HELD",
      `${quote(user.id)} no longer holds ${describeItems(lost)} by ${describeGrant(source.grant)}; make a new delegation of the rest.`,
      { path: ["validity"], permissions: lost.permissions },
    );
  }
  const longer = { ...path, grant: { ...grant, periods, reason: reason ?? grant.reason } };
  const attempt = {
    write,
    delegator: standingOf(state, user),
    path: longer,
    except: without(grant.except, rule.except),
  };
  // Whatever is wrong with the whole, it is only the added time that asks about it.
  refuseAny(placed(faultsOf(attempt, rule), () => ["validity"]));
  write.refusesBreachOf = () => true;
}

export function requireSameRecurrence({ recurrence }: Validity, grant: Grant): void {
  if (recurrence === null || same(recurrence, grant.recurrence)) return;
  refuse("INVALID", `A recurrence cannot be changed; leave it out, or make a new ${grant.kind}.`, {
    path: ["validity", "recurrence"],
  });
}

export const changeValidity: Handler<"changeValidity"> = (write, { id, validity, propagation, reason }) => {
  const { draft, state, now } = write;
  const path = namedDelegation(write, id);
  const { grant, source } = path;
  refuseAny(lackOfAuthorityToRevoke(write, path, null));
  if (grant.mode === "HANDOVER")
    refuse("INVALID", `Delegation ${quote(id)} is a HANDOVER, which has its assignment's validity.`);
  if (grant.amends !== undefined)
    refuse("INVALID", `Delegation ${quote(id)} only waits to widen ${quote(grant.amends)}; change that.`);
  requireSameRecurrence(validity, grant);
  const began = firstFrom(grant.periods) < now ? firstFrom(grant.periods) : undefined;
  const future = periodsFor(validity, source, ruleOf(state, grant), now, began);
  const periods = replaceFuture(grant.periods, future, now);
  if (!contains(grant.periods, future)) requireAsNewRequest(write, path, periods, reason);
  if (propagation === "LOCAL" && !contains(future, since(grant.periods, now))) {
    forbidLocalOnOwn(write, path);
    requireSpliceable(draft, grant, "propagation");
    splice(draft, id);
  }
  amend(draft, grant, () => ({ periods }));
};
