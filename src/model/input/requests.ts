import { z } from "zod";
import { countItems } from "../catalogue/records.js";
import { assignmentTerms, catalogueInputs } from "../deploying/entries.js";
import { PROPAGATIONS } from "../grants/records.js";
import type { ModelLimits } from "../limits.js";
import { FEEDBACK_KINDS } from "../trust/records.js";
import { usageInputs } from "../usage/inputs.js";
import { delegateInput, recipients } from "./delegate-input.js";
import { count, fields, flag, map, optional, withDefault } from "./fields.js";

const propagation = withDefault(z.enum(PROPAGATIONS), "GLOBAL");
const dominance = withDefault(z.enum(["WEAK", "STRONG"]), "WEAK");

function oneOf<Key extends string>(...keys: [Key, Key]) {
  const holds = (value: Record<Key, unknown>) => (value[keys[0]] === null) !== (value[keys[1]] === null);
  return [holds, `takes exactly one of ${keys.join(" and ")}`] as const;
}

function buildInputs(limits: ModelLimits) {
  const f = fields(limits);
  const reason = optional(f.note);
  const someItems = optional(
    f.items.refine((items) => countItems(items) > 0, "names nothing; leave it out to mean all"),
  );
  const grantRef = map({ id: f.reference, reason });
  const item = { role: f.id, permission: optional(f.id), ability: optional(f.id) };
  const junior = map({ senior: f.id, junior: f.id });
  const membership = map({ group: f.id, member: f.member });
  const activation = map({ session: f.id, role: optional(f.id), grant: optional(f.reference), reason }).refine(
    ...oneOf("role", "grant"),
  );
  return {
    delegate: delegateInput(f, limits),
    request: delegateInput(f, limits),
    amend: map({ id: f.reference, add: optional(f.items), to: recipients(f, limits), reason }),
    accept: grantRef,
    approve: grantRef,
    decline: grantRef,
    revoke: map({
      id: f.reference,
      only: someItems,
      // In the order given, by which their blocks are numbered.
      users: optional(
        z
          .array(f.id)
          .min(1)
          .transform((users) => [...new Set(users)]),
      ),
      propagation,
      dominance,
      resilience: withDefault(z.enum(["DELETE", "NEGATIVE"]), "DELETE"),
      dependency: optional(z.enum(["DEPENDENT", "INDEPENDENT"])),
      blockId: optional(f.id),
      reason,
    }),
    relinquish: grantRef,
    shrinkPath: grantRef,
    changeValidity: map({ id: f.reference, validity: f.validity, propagation, reason }),
    suspend: map({
      id: optional(f.id),
      holder: f.holder,
      items: someItems,
      scope: optional(f.scope),
      until: optional(f.instant),
      propagation,
      reason,
    }),
    liftBlock: map({ id: f.reference }),

    applyPolicy: map({
      document: z.unknown(),
      mode: withDefault(z.enum(["MERGE", "REPLACE"]), "MERGE"),
      ifRevision: optional(z.string()),
      maxEnded: optional(count(0)),
    }),
    assign: map({ id: optional(f.chosenId), ...assignmentTerms(f) }),
    unassign: map({ from: f.member, role: f.id, scope: optional(f.scope), dominance, reason }),
    grantPermission: map({ ...item, mobile: flag(true) }).refine(...oneOf("permission", "ability")),
    revokePermission: map({ ...item, dominance }).refine(...oneOf("permission", "ability")),
    addJunior: junior,
    removeJunior: junior,
    addMember: membership,
    removeMember: membership,
    updateUser: map({ id: f.id, name: f.note.nullish(), attrs: optional(f.attrs), disabled: optional(z.boolean()) }),
    offboard: map({ user: f.id, successor: optional(f.id), reason }),
    eraseUser: map({ id: f.id }),
    ...catalogueInputs(f),
    recordFeedback: map({
      user: f.id,
      kind: z.enum(FEEDBACK_KINDS),
      score: z.number().min(0).max(1),
      weight: withDefault(z.number().positive().max(1e9), 1),
    }),

    openSession: map({ id: f.id, for: withDefault(f.duration, "PT12H") }),
    activate: activation,
    deactivate: activation,
    closeSession: map({ id: f.id }),

    ...usageInputs(f),

    /** The engine makes the id and the secret, and passes on only the secret's hash. */
    createKey: map({ id: f.id, hash: z.string(), user: f.id, name: optional(f.note), until: optional(f.instant) }),
    revokeKey: map({ id: f.id }),
  };
}

type Inputs = ReturnType<typeof buildInputs>;
export type CommandName = keyof Inputs;
/** What a caller sends: the GraphQL input, with instants as RFC 3339 text or Dates. */
export type Input<Name extends CommandName> = z.input<Inputs[Name]>;
/** The same, checked, in NFC and with its defaults. */
export type Request<Name extends CommandName> = z.output<Inputs[Name]>;

const built = new WeakMap<ModelLimits, Inputs>();

export function inputSchemas(limits: ModelLimits): Inputs {
  let inputs = built.get(limits);
  if (!inputs) built.set(limits, (inputs = buildInputs(limits)));
  return inputs;
}
