import { z } from "zod";
import type { DelegationRule } from "../delegating/records.js";
import { OUTSET, termAsWritten } from "../delegating/term.js";
import { count, fault, flag, map, optional, withDefault, type Fields } from "../input/fields.js";
import { refuse } from "../refusal.js";
import { formatInstant } from "../time/instant.js";
import type { Periods } from "../time/periods.js";
import { periodsOf } from "../time/validity.js";

/* The keys of a delegation rule that are stored in another form than they are written, or only where they are used. */

function term(f: Fields) {
  return f.validity.transform((validity, context): Periods | null => {
    if (validity.recurrence !== null)
      return fault(context, "takes no `recurrence`; put the hours in the rule's `when`");
    if (validity.for !== null && validity.from === null)
      return fault(context, "needs `from` with `for`, or each deploy would renew it");
    const periods = periodsOf(validity, OUTSET);
    const [first] = periods;
    if (!first) return fault(context, "holds no time at all");
    return first.from === OUTSET && first.until === null ? null : periods;
  });
}

/** A role's id is short for a map with only that. */
function approver(f: Fields) {
  const long = map({
    role: f.id.describe("Each approver must be assigned this role."),
    where: optional(f.expression("approval")).describe(
      "What each must meet. It sees `approver`, `delegator` and `to`.",
    ),
    count: withDefault(count(1), 1).describe("How many different people must approve."),
  });
  return z
    .preprocess((value: string | z.input<typeof long>) => (typeof value === "string" ? { role: value } : value), long)
    .meta({ type: ["string", "number", "boolean", "object"] });
}

export function ruleTerms(f: Fields) {
  return {
    approver: optional(approver(f)),
    validity: term(f),
    fromActive: flag(false),
    splice: flag(true),
    requireReason: flag(false),
  };
}

type Terms = z.output<z.ZodObject<ReturnType<typeof ruleTerms>>>;

/** GraphQL has no input that is either an id or a map, so there the rest of the long form stands beside `approver`. */
export function approverBeside(f: Fields) {
  return { approverWhere: optional(f.expression("approval")), approverCount: optional(count(1)) };
}

type Beside = z.output<z.ZodObject<ReturnType<typeof approverBeside>>>;

export function joinApprover<Rule extends Terms & Beside>(given: Rule): Omit<Rule, keyof Beside> {
  const { approverWhere: where, approverCount, ...rule } = given;
  const { approver: long } = given;
  if (where === null && approverCount === null) return rule;
  if (long?.where === null && long.count === 1)
    return { ...rule, approver: { role: long.role, where, count: approverCount ?? 1 } };
  const field = where === null ? "approverCount" : "approverWhere";
  return refuse("INVALID", `\`${field}\` needs just the id of a role in \`approver\`.`, { path: [field] });
}

/** A default leaves no key, so a rule that uses none of these is the record that every release has stored. */
export function storedTerms<Rule extends Terms>({
  approver,
  validity,
  fromActive,
  splice,
  requireReason,
  ...rest
}: Rule) {
  const isLong = approver !== null && (approver.where !== null || approver.count > 1);
  return {
    ...rest,
    approver: approver?.role ?? null,
    ...(isLong && { quorum: { where: approver.where, count: approver.count } }),
    ...(validity && { validity }),
    ...(fromActive && { fromActive }),
    ...(!splice && { splice }),
    ...(requireReason && { requireReason }),
  };
}

/** What an exported policy has in the place of `quorum` and the stored `validity`. */
export function writtenTerms({ approver, quorum, validity }: DelegationRule): object {
  const periods = termAsWritten(validity ?? []).map(({ from, until }) => ({
    ...(from !== null && { from: formatInstant(from) }),
    ...(until !== null && { until: formatInstant(until) }),
  }));
  return {
    ...(quorum && {
      approver: { role: approver, ...(quorum.where !== null && { where: quorum.where }), count: quorum.count },
    }),
    ...(validity && { validity: periods.length === 1 ? periods[0] : { periods } }),
  };
}
