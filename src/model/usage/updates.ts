import type { Constraint } from "../constraints/records.js";
import { ConstraintWatch } from "../constraints/watch.js";
import { evaluate } from "../expression/expression.js";
import { jsonFault, type Json, type JsonObject } from "../json.js";
import type { ModelLimits } from "../limits.js";
import { refusal, type Refusal } from "../refusal.js";
import type { Draft } from "../state/draft.js";
import { formatInstant, type Instant } from "../time/instant.js";
import { quote } from "../words.js";
import { finish } from "../work.js";
import { rulesOver, seenBy } from "./occasion.js";
import type { Update, UsageRule, Use, UseEndReason } from "./records.js";

/** A write under way, or time. */
export interface Booking {
  readonly draft: Draft;
  readonly now: Instant;
  readonly limits: ModelLimits;
}

/** Undefined for what JSON cannot hold as it is. */
function toJson(value: unknown): Json | undefined {
  if (value === null || typeof value === "boolean" || typeof value === "string") return value;
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : undefined;
  // JSON has no -0, so a follower would see another number.
  if (typeof value === "number") return Number.isFinite(value) ? value + 0 : undefined;
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? undefined : formatInstant(value.getTime());
  if (Array.isArray(value)) {
    const items = value.map(toJson);
    return items.includes(undefined) ? undefined : (items as Json[]);
  }
  if (!(value instanceof Map)) return undefined;
  const entries = Array.from(value, ([key, inner]: unknown[]) => [key, toJson(inner)] as const);
  const isWhole = entries.every(([key, inner]) => typeof key === "string" && inner !== undefined);
  return isWhole ? (Object.fromEntries(entries) as JsonObject) : undefined;
}

type Fault = Pick<Refusal, "code" | "message">;

function set({ draft, limits }: Booking, use: Use, { of, attribute }: Update, value: Json): Fault | undefined {
  const { users, resources } = draft.state;
  const user = users.get(use.user);
  const old = (of === "subject" ? user : resources.get(use.resource ?? ""))?.attrs ?? {};
  const attrs = { ...old, [attribute]: value };
  // What was stored under a laxer limit can still be counted down.
  const fault = jsonFault(old, limits) ? undefined : jsonFault(attrs, limits);
  if (fault) return { code: fault.code, message: `the result ${fault.message}` };
  if (of === "subject") {
    if (user) draft.put("users", { ...user, attrs });
  } else if (use.resource === null) return { code: "INVALID", message: "the use has no `resource.id`" };
  else draft.put("resources", { id: use.resource, attrs });
  return undefined;
}

const FAILED: Fault = { code: "DENIED", message: "its expression fails, as on a missing attribute, or gives no JSON" };

/** One that a user's attributes break even with every delegation gone, so that nothing could give way. */
function constraintBrokenBy({ draft: { state }, now }: Booking, user: string): Constraint | undefined {
  if (state.constraints.sequenceWhere("kind", "EXPRESSION").size === 0) return undefined;
  const watch = new ConstraintWatch(state, now);
  finish(watch.lookAgain([user]));
  return finish(watch.withoutDelegations(false))[0]?.constraint;
}

type Stage = "onStart" | "onContinue" | "onEnd";

/** They all see the attributes as they were before any of them. */
function updateBy(booking: Booking, use: Use, rule: UsageRule, stage: Stage): Refusal[] {
  const { draft, now } = booking;
  const [seen, user] = [seenBy(draft.state, use, now), draft.state.users.get(use.user)];
  const cannot = (of: Update["of"], what: string, { code, message }: Fault, constraint = "") => {
    const path = stage === "onStart" || !use.open ? [of === "subject" ? "user" : "resource"] : ["id"];
    const words = `Usage rule ${quote(rule.id)} cannot update ${what} in \`${stage}\`: ${message}.`;
    return refusal(code, words, { rule: rule.id, constraint, path });
  };
  const unmade = rule[stage].flatMap((one) => {
    const value = toJson(evaluate(one.value, "update", seen));
    const fault = value === undefined ? FAILED : set(booking, use, one, value);
    return fault ? cannot(one.of, `${one.of}.${one.attribute}`, fault) : [];
  });
  const broken = user !== draft.state.users.get(use.user) && constraintBrokenBy(booking, use.user);
  if (!user || !broken) return unmade;
  draft.put("users", user);
  const fault = { code: "CONSTRAINT_VIOLATED", message: `that would break constraint ${quote(broken.id)}` } as const;
  return [...unmade, cannot("subject", "the subject", fault, broken.id)];
}

/** Makes the updates of one stage, rule by rule. Any that cannot be made is left out, and returned. */
export function update(booking: Booking, use: Use, stage: Stage): Refusal[] {
  return rulesOver(booking.draft.state, use).flatMap((rule) =>
    rule[stage].length > 0 ? updateBy(booking, use, rule, stage) : [],
  );
}

/** Nothing stops a use from ending. It returns the updates that could not be made. */
export function close(booking: Booking, use: Use, endReason: UseEndReason): Refusal[] {
  const left = update(booking, use, "onEnd");
  const over = { open: false, endedAt: booking.now, endReason, due: null, met: [], attrs: {}, context: {} };
  booking.draft.put("uses", { ...use, ...over });
  return left;
}
