import { isAdministrator } from "../administration/powers.js";
import { countItems } from "../catalogue/records.js";
import { delegatorOf, sourcesOf } from "../delegating/delegate.js";
import { judgeEverything } from "../delegating/everything.js";
import { anyone } from "../delegating/inquiry.js";
import { pathToItems } from "../delegating/item-faults.js";
import { judgeItems } from "../delegating/judge.js";
import { HOLDER_KINDS } from "../grants/records.js";
import { sortedIds } from "../ids.js";
import { refuse, Refused } from "../refusal.js";
import type { Validity } from "../time/validity.js";
import { quote } from "../words.js";
import type { Write } from "../write.js";
import { fieldsSetIn, requestOf, type DelegateRequest } from "./terms.js";

/** Whether a request would go through to some kind of recipient who met every requirement, given a reason. */
export function couldSend(write: Write, terms: DelegateRequest): boolean {
  const request = { ...terms, reason: terms.reason ?? "a trial" };
  try {
    const delegator = delegatorOf(write, request);
    const sources = sourcesOf(write, delegator, request.source);
    return HOLDER_KINDS.some((kind) => {
      const asking = { write, request, delegator, holder: anyone(kind) };
      return (request.everything ? judgeEverything(asking, sources) : judgeItems(asking, request, sources)).made;
    });
  } catch (error) {
    if (error instanceof Refused) return false;
    throw error;
  }
}

/** A request that only says when to begin keeps the template's length. */
function joined(template: Validity, own: Validity): Validity {
  const recurrence = own.recurrence ?? template.recurrence;
  if ((own.until ?? own.for ?? own.periods) !== null) return { ...own, recurrence };
  const { from } = own;
  if (from === null) return { ...template, recurrence };
  if (template.periods === null) return { ...template, from, recurrence };
  const periods = template.periods
    .filter(({ until }) => until === null || until > from)
    .map((period) => ({ ...period, from: Math.max(period.from ?? from, from) }));
  return { ...template, periods, recurrence };
}

/** A request with its template filled in. A template gives no authority, so what the request sets itself wins. */
export function withTemplate(write: Write, request: DelegateRequest): DelegateRequest {
  const { state, limits } = write;
  const id = request.template;
  if (id === null) return request;
  if (countItems(request) > 0 || request.everything) {
    refuse("INVALID", "A template says what is passed on; name no items beside it. `except` can hold some back.", {
      path: request.everything ? ["everything"] : pathToItems(request),
    });
  }
  const missing = () =>
    refuse("NOT_FOUND", `There is no template ${quote(id)} that you could use; \`templates\` lists those.`, {
      path: ["template"],
    });
  const learnt = state.templateUses.get(id)?.learnt;
  const template = requestOf(learnt ?? state.templates.get(id)?.terms ?? missing(), limits);
  const filled = {
    ...template,
    ...fieldsSetIn(request, limits),
    except: sortedIds([...template.except, ...request.except]),
    validity: joined(template.validity, request.validity),
    template: null,
  };
  // A refusal would tell what others have delegated.
  const isKnown = () => couldSend(write, { ...template, onBehalfOf: request.onBehalfOf }) || couldSend(write, filled);
  return learnt && !isAdministrator(write) && !isKnown() ? missing() : filled;
}
