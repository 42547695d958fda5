import { z } from "zod";
import { expressionFault, type ExpressionKind } from "../expression/expression.js";
import type { Holder } from "../grants/records.js";
import { BAD_SEGMENT, pathFault } from "../grants/scope.js";
import { sortedIds } from "../ids.js";
import { jsonFault, type JsonObject } from "../json.js";
import { longerThan, type ModelLimits } from "../limits.js";
import type { RefusalCode } from "../refusal.js";
import { DURATION_PATTERN, isDuration } from "../time/duration.js";
import { INSTANT_PATTERN, parseInstant } from "../time/instant.js";
import { recurrenceFault } from "../time/recurrence.js";
import { ALWAYS, validityFault, type Validity } from "../time/validity.js";

/** Reports a fault. Its message continues a sentence that begins with the field's name. */
export function fault(context: z.RefinementCtx, message: string, code: RefusalCode = "INVALID"): never {
  context.addIssue({ code: "custom", message, params: { code } });
  return z.NEVER;
}

/** Left out and null are the same, as they are to a GraphQL client. */
export function optional<T extends z.ZodType>(schema: T) {
  return schema.nullish().transform((value) => value ?? null);
}

export function withDefault<T extends z.ZodType>(schema: T, fallback: z.output<T>) {
  return schema.nullish().transform((value) => value ?? fallback);
}

/** A map that takes no other keys. The keys are kept with the fault, so that the nearest can be suggested. */
export function map<Shape extends z.ZodRawShape>(shape: Shape) {
  const error = (issue: z.core.$ZodRawIssue) =>
    issue.code === "unrecognized_keys" ? Object.keys(shape).join(" ") : undefined;
  return z.strictObject(shape, { error });
}

/* What a validator checks in code, it says again in its `meta`, for the JSON Schemas of schema/. */

/** In a JSON Schema: this key is there, and is not null. */
const given = (key: string) => ({ required: [key], properties: { [key]: { not: { type: "null" } } } });
export const exactlyOne = (...keys: string[]) => ({ oneOf: keys.map(given) });
const neverBoth = (...pairs: [string, string][]) => ({
  allOf: pairs.map((pair) => ({ not: { type: "object", allOf: pair.map(given) } })),
});

export const count = (least: number) => z.int32().min(least);
export const flag = (fallback: boolean) => withDefault(z.boolean(), fallback);

const text = z.string().refine((value) => value.isWellFormed(), "is not well-formed Unicode");

const instant = z
  .custom<string | Date>()
  .transform(
    (value, context) =>
      parseInstant(value) ?? fault(context, "must be a date and time with an offset, such as 2030-01-07T09:00:00Z"),
  )
  .meta({ type: "string", pattern: INSTANT_PATTERN });

const duration = z
  .string()
  .refine(isDuration, "must be an ISO 8601 duration, such as PT8H or P14D")
  .meta({ pattern: DURATION_PATTERN });

const recurrence = map({
  start: z.string(),
  rrule: z.string(),
  duration: optional(duration),
  end: optional(z.string()),
  timeZone: z.string(),
}).transform((value, context) => {
  const why = recurrenceFault(value);
  return why === undefined ? value : fault(context, `is not a valid recurrence: ${why}`);
});

const validity = map({
  from: optional(instant),
  until: optional(instant),
  for: optional(duration),
  periods: optional(z.array(map({ from: optional(instant), until: optional(instant) })).min(1)),
  recurrence: optional(recurrence),
})
  .transform((value, context): Validity => {
    if (value.until !== null && value.for !== null) return fault(context, "takes `until` or `for`, not both");
    if (value.periods !== null && (value.from ?? value.until ?? value.for) !== null) {
      return fault(context, "takes `periods`, or `from` with `until` or `for`, not both");
    }
    const why = validityFault(value);
    return why === undefined ? value : fault(context, why);
  })
  .meta(neverBoth(["until", "for"], ["periods", "from"], ["periods", "until"], ["periods", "for"]));

/** The kinds of value that commands and policy documents are made of. */
export function fields(limits: ModelLimits) {
  const within = (limit: number) => (value: string, context: z.RefinementCtx) =>
    longerThan(value, limit)
      ? fault(context, `is longer than the limit of ${limit} characters`, "LIMIT_EXCEEDED")
      : value;

  /** The id of a grant or block that exists. One that Locum put together may be longer than the limit. */
  const reference = text.min(1).transform((value) => value.normalize("NFC"));
  const id = reference.transform(within(limits.idLength));
  const idList = z.array(id).transform(sortedIds);
  const ids = withDefault(idList, []);
  const chosenId = id.refine(
    (value) => !/~|^user:|^group:/.test(value),
    "may not hold ~, or begin with user: or group:; those are kept for ids that a policy makes",
  );
  const scope = z
    .string()
    .transform((value) => value.normalize("NFC"))
    .transform(within(limits.scopeLength))
    .transform((value, context) => {
      const why = pathFault(value);
      return why === undefined ? value : fault(context, why);
    })
    .meta({ not: { type: "string", pattern: BAD_SEGMENT.source } });
  const expression = (kind: ExpressionKind) =>
    text.transform(within(limits.expressionLength)).transform((value, context) => {
      const why = expressionFault(value, kind);
      return why === undefined ? value : fault(context, `is not a valid expression: ${why}`);
    });
  const attrs = z
    .custom<JsonObject>()
    .transform((value, context) => {
      const why = jsonFault(value, limits);
      return why ? fault(context, why.message, why.code) : (JSON.parse(JSON.stringify(value)) as JsonObject);
    })
    .meta({ type: "object" });
  const holder = map({ user: optional(id), group: optional(id), role: optional(id) }).transform(
    ({ user, group, role }, context): Holder => {
      const [first, ...others] = [user, group, role].filter((each) => each !== null);
      if (first === undefined || others.length > 0) return fault(context, "takes exactly one of user, group and role");
      return { kind: user !== null ? "USER" : group !== null ? "GROUP" : "ROLE", id: first };
    },
  );
  const member = holder
    .refine(({ kind }) => kind !== "ROLE", "must be a user or a group")
    .meta({ ...exactlyOne("user", "group"), not: { type: "object", ...given("role") } });
  const prerequisite = (kind: ExpressionKind) =>
    map({ allOf: ids, anyOf: ids, noneOf: ids, groups: ids, where: optional(expression(kind)), inScope: flag(false) });

  return {
    reference,
    id,
    idList,
    ids,
    chosenId,
    /** A name, a description or a reason. */
    note: text.transform(within(limits.expressionLength)),
    scope,
    instant,
    duration,
    validity: withDefault(validity, ALWAYS),
    expression,
    attrs,
    holder,
    member,
    items: map({ roles: ids, abilities: ids, permissions: ids }),
    prerequisite,
  };
}
export type Fields = ReturnType<typeof fields>;
