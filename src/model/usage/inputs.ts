import { z } from "zod";
import { BUILT_IN_PERMISSIONS } from "../catalogue/built-in.js";
import { compareIds } from "../ids.js";
import { count, fault, flag, map, optional, withDefault, type Fields } from "../input/fields.js";
import { addDuration, isDuration } from "../time/duration.js";
import { OBLIGATION_SPANS, WHEN_FULL, type Obligation, type Update, type UsageRule } from "./records.js";

/** Past this a double skips whole numbers, so the amount may not be the one that was meant. */
const amount = z.number().min(0).max(Number.MAX_SAFE_INTEGER);

export const allowanceInput = optional(
  map({ uses: optional(count(0)), amount: optional(amount) }).refine(
    (allowance) => allowance.uses !== null || allowance.amount !== null,
    "takes `uses`, `amount` or both",
  ),
);

export function usageInputs(f: Fields) {
  return {
    startUse: map({
      id: f.id,
      user: f.id,
      permission: f.id,
      resource: optional(map({ id: optional(f.scope), attrs: optional(f.attrs) })),
      context: optional(f.attrs),
      onBehalfOf: optional(f.id),
      purpose: optional(f.id),
      amount: optional(amount),
      open: flag(false),
    }),
    continueUse: map({ id: f.id, context: optional(f.attrs) }),
    endUse: map({ id: f.id }),
    fulfil: map({ obligation: f.id, user: optional(f.id), use: optional(f.id) }),
  };
}

const TARGET = /^(subject|resource)\.(?:attrs\.)?([^.]+)$/;

function updates(f: Fields) {
  const constant = (value: string | number | boolean) =>
    typeof value === "number" || typeof value === "boolean" ? String(value) : value;
  const value = z.preprocess(constant, f.expression("update")).meta({ type: ["string", "number", "boolean"] });
  const list = z.record(z.string(), value).transform((given, context) => {
    const read = new Map<string, Update>();
    for (const [key, expression] of Object.entries(given)) {
      const [, of, attribute = ""] = (key.isWellFormed() && TARGET.exec(key)) || [];
      const complain = (message: string) => {
        context.addIssue({ code: "custom", message, path: [key] });
      };
      if (of !== "subject" && of !== "resource") complain("must name one attribute, as subject.NAME or resource.NAME");
      else if (read.has(`${of}.${attribute}`)) complain("is updated twice");
      else read.set(`${of}.${attribute}`, { of, attribute, value: expression });
    }
    return [...read].sort(([a], [b]) => compareIds(a, b)).map(([, update]) => update);
  });
  return withDefault(list, []);
}

function obligations(f: Fields) {
  const terms = map({
    per: withDefault(z.enum(OBLIGATION_SPANS), "USER").describe(
      "Whether it is owed once by each user, or before each use.",
    ),
    when: optional(f.expression("usage")).describe("A CEL expression. While that is false, it is not owed."),
    every: optional(f.duration.refine((every) => !isNoTime(every), "must be longer than zero")).describe(
      "How often it must be met while a use is open.",
    ),
  });
  const list = z.record(z.string(), terms).transform((given, context) => {
    const read = new Map<string, Obligation>();
    for (const [key, entry] of Object.entries(given)) {
      const id = f.id.safeParse(key).data;
      if (id === undefined || read.has(id)) return fault(context, "has an id that is empty, too long or there twice");
      read.set(id, { id, ...entry });
    }
    return [...read.values()].sort((a, b) => compareIds(a.id, b.id));
  });
  return withDefault(list, []);
}

const isNoTime = (duration: string) => isDuration(duration) && addDuration(0, duration) < 1;

/** The keys of an entry of `usageRules`. */
export function usageRuleShape(f: Fields) {
  return {
    permission: f.id
      .refine((id) => !BUILT_IN_PERMISSIONS.has(id), "may not be a built-in permission")
      .describe("The permission whose uses it governs."),
    before: optional(f.expression("usage")).describe("A CEL expression that must be true at the start."),
    during: optional(f.expression("usage")).describe("A CEL expression that must stay true while a use is open."),
    obligations: obligations(f).describe("What the user must do, by the ids that `fulfil` takes."),
    onStart: updates(f).describe("Made at the start: subject.NAME or resource.NAME, to a CEL expression."),
    onContinue: updates(f).describe("Updates that are made at each heartbeat."),
    onEnd: updates(f).describe("Updates that are made at the end, however that comes."),
    maxOpen: optional(count(1)).describe("How many uses of one resource may be open."),
    whenFull: withDefault(z.enum(WHEN_FULL), "REFUSE").describe("Whether one more is refused, or ends the idlest."),
  };
}

/** The lists of a rule as the maps that a policy has. */
export function writtenMaps(rule: UsageRule): object {
  const written = (list: readonly Update[]) =>
    Object.fromEntries(list.map(({ of, attribute, value }) => [`${of}.${attribute}`, value]));
  const terms = ({ per, when, every }: Obligation) => ({ per, ...(when && { when }), ...(every && { every }) });
  return {
    obligations: Object.fromEntries(rule.obligations.map((obligation) => [obligation.id, terms(obligation)])),
    onStart: written(rule.onStart),
    onContinue: written(rule.onContinue),
    onEnd: written(rule.onEnd),
  };
}
