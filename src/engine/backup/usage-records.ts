import { z } from "zod";
import { GENERALIZATIONS, OBLIGATION_SPANS, USE_END_REASONS, WHEN_FULL } from "../../model/index.js";
import { attrs, count, flag, id, ids, instant, note, text } from "./values.js";

const record = z.strictObject;
const amount = z.number().min(0).nullable();
const updates = z.array(record({ of: z.enum(["subject", "resource"]), attribute: text, value: text }));

export const allowance = record({ account: id.nullable(), uses: count.nullable(), amount }).exactOptional();

export const USAGE_RECORDS = {
  usageRules: record({
    id,
    permission: id,
    before: note,
    during: note,
    obligations: z.array(record({ id, per: z.enum(OBLIGATION_SPANS), when: note, every: note })),
    onStart: updates,
    onContinue: updates,
    onEnd: updates,
    maxOpen: count.nullable(),
    whenFull: z.enum(WHEN_FULL),
  }),
  uses: record({
    id,
    user: id,
    permission: id,
    resource: id.nullable(),
    attrs,
    context: attrs,
    onBehalfOf: note,
    purpose: note,
    amount,
    via: id,
    level: z.enum(GENERALIZATIONS).nullable(),
    principal: note,
    delegator: note,
    actors: ids,
    open: flag,
    startedAt: instant,
    activeAt: instant,
    key: count,
    met: z.array(record({ obligation: id, at: instant })),
    due: instant.nullable(),
    endedAt: instant.nullable(),
    endReason: z.enum(USE_END_REASONS).nullable(),
    createdBy: note,
    digest: text,
  }),
  spendings: record({
    id,
    uses: count,
    amount: text.regex(/^\d+(\.\d+)?(e[+-]\d{1,3})?$/, "must be a decimal number"),
  }),
  fulfilments: record({ id, obligation: id, user: note, use: note, createdAt: instant, until: instant.nullable() }),
};
