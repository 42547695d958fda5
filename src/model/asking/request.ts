import { describeCaller } from "../administration/powers.js";
import { named, requireAll } from "../catalogue/names.js";
import { attemptOf } from "../delegating/attempt.js";
import { requireNames, shapeFaults } from "../delegating/delegate.js";
import { certain } from "../errors.js";
import { once, type IdSource } from "../grants/chosen-ids.js";
import { isUser } from "../grants/records.js";
import { standingOf } from "../grants/standing.js";
import type { Request } from "../input/requests.js";
import type { JsonObject } from "../json.js";
import { refuse, refuseAny } from "../refusal.js";
import { withTemplate } from "../templates/using.js";
import { addDuration } from "../time/duration.js";
import { lastUntil } from "../time/periods.js";
import { requestedPeriods } from "../time/validity.js";
import { quote } from "../words.js";
import type { Handler, Write } from "../write.js";
import { mayBeAsked, opinionsOfRules, refusalsOfRequest } from "./admission.js";
import { imagined } from "./imagined.js";

const LONGEST_WAIT = "P7D";

const invalid = (field: string, message: string) => refuse("INVALID", message, { path: [field] });

function partiesOf(write: Write, { onBehalfOf, to }: Request<"request">) {
  const { state, caller, actingFor = null } = write;
  const asker = caller ?? invalid("to", "The operator can receive nothing; make the request as a user.");
  const asked = onBehalfOf ?? invalid("onBehalfOf", "Name whom you are asking in `onBehalfOf`.");
  if (to.some((holder) => !isUser(holder, asker)))
    invalid("to", `A request is for the caller alone; give only ${quote(asker)} in \`to\`, or leave it out.`);
  if (actingFor !== null && actingFor !== asked)
    refuse("NOT_AUTHORIZED", `${describeCaller(write)} can ask nobody else.`, { path: ["onBehalfOf"] });
  requireAll(state, named("users", asked, "onBehalfOf"));
  if (asked === asker)
    refuse("CYCLE", `${quote(asker)} cannot ask themselves; name someone else.`, { path: ["onBehalfOf"] });
  return {
    holder: { kind: "USER", id: asker } as const,
    delegator: standingOf(state, certain(state.users.get(asked), "a user")),
  };
}

function makeRequest(write: Write, given: Request<"request">, nextId: IdSource): void {
  const { draft, state, now } = write;
  const { holder, delegator } = partiesOf(write, given);
  const terms = { ...given, to: [holder] };
  if (terms.source !== null) invalid("source", "The source is found when the request is approved; leave it out.");
  if (terms.everything) invalid("everything", "A request names what it asks for; leave out `everything`.");
  requireNames(write, terms);
  refuseAny(shapeFaults(terms));
  const { validity } = terms;
  const periods = requestedPeriods(validity, now);

  const asDelegator = { ...write, caller: delegator.user.id, actingFor: null };
  // Their own `where` is left to the approval, or anyone could test anyone's `attrs` by asking.
  const asking = { write: asDelegator, request: { ...terms, where: null }, delegator, holder };
  if (!mayBeAsked(asking)) refuseAny(refusalsOfRequest(asking));

  const nothing = imagined(state.catalogue, delegator.user.id, null, now);
  const startsOnApproval = validity.for !== null && validity.from === null;
  const useless = (startsOnApproval ? null : lastUntil(periods)) ?? Infinity;
  draft.put("grants", {
    ...attemptOf({ ...asking, request: terms }, terms, nothing, undefined).path.grant,
    id: nextId(),
    key: draft.nextKey(),
    state: "PENDING",
    createdBy: holder.id,
    rule: opinionsOfRules(asking).find(({ faults }) => faults.length === 0)?.rule.id ?? "",
    acceptance: "NOT_ASKED",
    approval: "AWAITED",
    request: { until: Math.min(addDuration(now, LONGEST_WAIT), useless), terms: terms as unknown as JsonObject },
  });
}

export const request: Handler<"request"> = (write, given) =>
  once(write, "request", given, (nextId) => {
    // The template's id stays among the terms only so that approval can count its use.
    makeRequest(write, { ...withTemplate(write, given), template: given.template }, nextId);
  });
