import { requirePower } from "../administration/powers.js";
import { exists, named, notFound } from "../catalogue/names.js";
import { holdingsOf, type Holding } from "../decision/holding.js";
import { includes } from "../decision/question.js";
import { missOf } from "../decision/tests.js";
import { isTrue } from "../expression/expression.js";
import { standingOf } from "../grants/standing.js";
import type { Request } from "../input/requests.js";
import { orderedJson } from "../json.js";
import { refusal, refuse, refuseAny, Refused, type Refusal } from "../refusal.js";
import { counted, describeGrant, listPhrases, quote } from "../words.js";
import type { Work } from "../work.js";
import type { Handler, Write } from "../write.js";
import { charge, overdrafts } from "./allowances.js";
import { dropFulfilments, unmetAtStart } from "./obligations.js";
import { footingOn, questionOf, rulesOver, seenBy, type Occasion } from "./occasion.js";
import { seatOf, type Use } from "./records.js";
import { separationFaults } from "./separation.js";
import { close, update } from "./updates.js";

type StartRequest = Request<"startUse">;

/** Null fields are left out, so that one which is added later leaves stored digests as they are. */
function digestOf({ digest }: Write, { resource, context, ...rest }: StartRequest): string {
  const whole = { ...rest, resource: resource?.id, attrs: resource?.attrs ?? {}, context: context ?? {} };
  const given = Object.fromEntries(Object.entries(whole).filter(([, value]) => value !== null));
  return digest(orderedJson(given));
}

function occasionOf({ draft, caller, now }: Write, request: StartRequest, digest: string): Occasion {
  const { id, user, permission, resource, context, onBehalfOf, purpose, amount, open } = request;
  return {
    id,
    user,
    permission,
    resource: resource?.id ?? null,
    attrs: resource?.attrs ?? {},
    context: context ?? {},
    onBehalfOf,
    purpose,
    amount,
    open,
    startedAt: now,
    activeAt: now,
    key: open ? draft.nextKey() : 0,
    met: [],
    due: null,
    endedAt: null,
    endReason: null,
    createdBy: caller,
    digest,
  };
}

/** An open use that would be cut off at once is refused, so that nothing is charged for it. */
function falseConditions({ state, now }: Write, use: Use): Refusal[] {
  return rulesOver(state, use).flatMap((rule) =>
    (use.open ? (["before", "during"] as const) : (["before"] as const)).flatMap((key) => {
      const condition = rule[key];
      if (condition === null || isTrue(condition, "usage", seenBy(state, use, now))) return [];
      const message = `Usage rule ${quote(rule.id)} needs ${quote(condition)} to be true (\`${key}\`).`;
      return refusal("DENIED", message, { rule: rule.id, path: ["permission"] });
    }),
  );
}

const MOST_TOLD = 3;

function denial({ user, permission, resource }: Occasion, misses: readonly string[]): Refusal {
  const what = `${quote(user)} may not use ${quote(permission)}${resource === null ? "" : ` on ${quote(resource)}`}`;
  const why = misses.length > 0 ? `: ${listPhrases(misses.slice(0, MOST_TOLD))}` : "";
  return refusal("DENIED", `${what}${why}.`, { path: ["permission"] });
}

/** The first of the user's grants through which nothing stands against the use. */
function* book(write: Write, occasion: Occasion): Work<{ use: Use; holding: Holding }> {
  const { state, now } = write;
  const question = questionOf(state, occasion, now);
  if (!question) {
    const names = [
      ...named("users", occasion.user, "user"),
      ...named("permissions", occasion.permission, "permission"),
    ];
    const missing = names.filter(({ table, id }) => !exists(state, table, id));
    throw new Refused([denial(occasion, missing.length > 0 ? [] : ["they are disabled"]), ...notFound(state, missing)]);
  }
  const holdings = holdingsOf(state, standingOf(state, question.user), now, ({ carried }) =>
    includes(carried, question.right),
  );
  const [misses, refusals]: [string[], Refusal[]] = [[], []];
  for (const holding of holdings) {
    const { path, allowances } = holding;
    const miss = missOf(state, holding, question);
    if (miss) misses.push(`${describeGrant(path.grant)} misses (${miss})`);
    if (miss && miss !== "ALLOWANCE_USED_UP") continue;
    const use = { ...footingOn(state, path, question), ...occasion };
    const faults = [
      ...overdrafts(state, allowances, use.amount),
      ...falseConditions(write, use),
      ...unmetAtStart(state, use, now),
      ...separationFaults(write, use),
    ];
    if (faults.length === 0) return { use, holding };
    refusals.push(...faults);
    yield;
  }
  if (misses.length === holdings.length) refusals.push(denial(occasion, misses));
  throw new Refused([...new Map(refusals.map((each) => [each.message, each])).values()]);
}

/** Refuses if any rule that is full says so, and else evicts the idlest until every rule has room. True if it did. */
function makeRoom(write: Write, use: Use): boolean {
  const { state } = write;
  const limiting = rulesOver(state, use).filter(({ maxOpen }) => maxOpen !== null);
  if (limiting.length === 0) return false;
  const seated = state.uses.where("seat", seatOf(use));
  const full = limiting.filter(({ maxOpen }) => seated.length >= (maxOpen ?? Infinity));
  refuseAny(
    full
      .filter(({ whenFull }) => whenFull === "REFUSE")
      .map(({ id, maxOpen }) => {
        const message = `Usage rule ${quote(id)} allows ${counted(maxOpen ?? 0, "open use")} of one resource; one must end first.`;
        return refusal("FULL", message, { rule: id, path: ["resource"] });
      }),
  );
  const excess = Math.max(0, ...full.map(({ maxOpen }) => seated.length + 1 - (maxOpen ?? Infinity)));
  for (const idle of seated.sort((a, b) => a.key - b.key).slice(0, excess)) close(write, idle, "EVICTED");
  return excess > 0;
}

export const startUse: Handler<"startUse"> = function* (write, request) {
  const { draft, state, history, caller } = write;
  requirePower(write, "locum:use", "start a use");
  const digest = digestOf(write, request);
  const earlier = state.uses.get(request.id) ?? history.pastUse(request.id);
  if (earlier) {
    if (earlier.digest !== digest || earlier.createdBy !== caller) {
      refuse("ALREADY_EXISTS", `The id ${quote(request.id)} belongs to another use; choose a new one.`);
    }
    write.use = earlier;
    return;
  }
  const occasion = occasionOf(write, request, digest);
  let { use, holding } = yield* book(write, occasion);
  // The end of an evicted use may have spent the credit that this one was admitted on.
  if (use.open && makeRoom(write, use)) ({ use, holding } = yield* book(write, occasion));
  charge(draft, holding.allowances, use.amount);
  dropFulfilments(draft, "use", use.id);
  refuseAny(update(write, use, "onStart"));
  if (use.open) draft.put("uses", use);
  // It has not happened yet, so an update that fails at its end can still stop it.
  else refuseAny(close(write, use, "ENDED"));
  write.use = use;
};
