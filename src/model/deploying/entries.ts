import { z } from "zod";
import { ADMIN_OPERATIONS, type Over } from "../administration/records.js";
import { LEVELS } from "../catalogue/records.js";
import { CONSTRAINT_KINDS } from "../constraints/records.js";
import { REVOKERS } from "../delegating/records.js";
import { HOLDER_KINDS, MODES, PROPAGATIONS } from "../grants/records.js";
import { count, exactlyOne, fault, flag, map, optional, withDefault, type Fields } from "../input/fields.js";
import { isObject } from "../json.js";
import { purposeShapes } from "../purposes/entries.js";
import { templateShape } from "../templates/entries.js";
import { usageRuleShape } from "../usage/inputs.js";
import { approverBeside, ruleTerms } from "./rule-terms.js";
import type { SettingsInput } from "./settings.js";

/** Each once, in the order of the enum. */
function someOf<const Value extends string>(values: readonly [Value, ...Value[]]) {
  return z
    .array(z.enum(values))
    .min(1)
    .transform((given) => values.filter((value) => given.includes(value)));
}

export function assignmentTerms(f: Fields) {
  return {
    to: f.member,
    role: f.id,
    scope: optional(f.scope),
    validity: f.validity,
    when: optional(f.expression("decision")),
    mobile: flag(true),
    activation: withDefault(z.enum(["AUTOMATIC", "REQUIRED"]), "AUTOMATIC"),
    maxActivation: optional(f.duration),
    reason: optional(f.note),
  };
}

function over(f: Fields) {
  const range = map({ junior: f.id, senior: f.id, juniorOpen: flag(false), seniorOpen: flag(false) });
  return map({
    roles: optional(f.idList),
    range: optional(range),
    domain: optional(f.id),
    adminScope: optional(f.id),
  })
    .transform((value, context) => {
      const given = Object.entries(value).filter(([, each]) => each !== null);
      if (given.length !== 1) return fault(context, "takes exactly one of roles, range, domain and adminScope");
      return Object.fromEntries(given) as Over;
    })
    .meta(exactlyOne("roles", "range", "domain", "adminScope"));
}

/** A document writes it as a map from permission to expression, and GraphQL, which has no maps, as a list. */
function conditional(f: Fields) {
  const list = z.array(map({ permission: f.id, when: f.expression("decision") }));
  return z
    .preprocess(
      (value: Readonly<Record<string, string>> | z.input<typeof list>) =>
        isObject(value) ? Object.entries(value).map(([permission, when]) => ({ permission, when })) : value,
      list,
    )
    .meta({ type: ["object", "array"], additionalProperties: { type: ["string", "boolean"] } });
}

/** The keys of an entry in each section of a policy. For users and groups, one that is left out stays as it is. */
export function entryShapes(f: Fields) {
  const described = { name: optional(f.note), description: optional(f.note) };
  const requirement = optional(f.expression("requirement"));
  const prerequisite = optional(f.prerequisite("requirement"));
  return {
    permissions: {
      ...described,
      implies: f.ids,
      delegable: flag(true),
      requires: requirement,
      requiresIfPermanent: requirement,
      sensitivity: withDefault(z.enum(LEVELS), "LOW"),
    },
    abilities: { ...described, permissions: f.ids },
    roles: {
      ...described,
      juniors: f.ids,
      permissions: f.ids,
      abilities: f.ids,
      conditional: withDefault(conditional(f), []),
      immobile: f.ids,
      immobileAbilities: f.ids,
    },
    users: {
      name: f.note.nullish(),
      attrs: optional(f.attrs),
      disabled: optional(z.boolean()),
      roles: optional(f.idList),
    },
    groups: {
      name: f.note.nullish(),
      description: f.note.nullish(),
      users: optional(f.idList),
      groups: optional(f.idList),
      roles: optional(f.idList),
    },
    assignments: assignmentTerms(f),
    delegationRules: {
      from: f.id,
      by: prerequisite,
      what: optional(f.items),
      whole: flag(false),
      except: f.ids,
      to: prerequisite,
      onwardTo: prerequisite,
      recipients: withDefault(someOf(HOLDER_KINDS), ["USER"]),
      modes: withDefault(someOf(MODES), ["GRANT"]),
      maxDepth: count(0).nullable().default(1),
      maxWidth: optional(count(0)),
      maxDuration: optional(f.duration),
      maxLead: optional(f.duration),
      when: optional(f.expression("decision")),
      acceptance: flag(false),
      ...ruleTerms(f),
      revokers: withDefault(z.enum(REVOKERS), "DELEGATOR"),
      blocks: flag(false),
      onLapse: withDefault(z.enum(PROPAGATIONS), "GLOBAL"),
      coveringScope: flag(false),
      requestable: flag(false),
    },
    constraints: {
      kind: z.enum(CONSTRAINT_KINDS),
      roles: optional(f.idList),
      permissions: optional(f.idList),
      users: optional(f.idList),
      role: optional(f.id),
      permission: optional(f.id),
      requires: optional(f.id),
      max: optional(count(0)),
      min: optional(count(0)),
      holds: optional(f.expression("constraint")),
      exempt: f.ids,
      concurrent: optional(z.boolean()),
      acrossScopes: flag(false),
    },
    adminRules: {
      by: f.id,
      can: someOf(ADMIN_OPERATIONS),
      over: over(f),
      to: optional(f.prerequisite("administration")),
      mobile: flag(true),
    },
    templates: templateShape(f),
    resources: {
      attrs: withDefault(f.attrs, {}).describe("What expressions see as `resource.attrs`, over those of a check."),
    },
    ...purposeShapes(f),
    usageRules: usageRuleShape(f),
  };
}

type Shapes = ReturnType<typeof entryShapes>;
export type Section = keyof Shapes;
export type Entry<S extends Section> = { [K in Section]: z.output<z.ZodObject<Shapes[K]>> }[S];

/** A policy as a file or a program writes it. Null removes an entry. */
export type PolicyDocument = { locum?: 1 } & SettingsInput & {
    [S in Section]?: Record<string, z.input<z.ZodObject<Shapes[S]>> | null>;
  };

/** The typed mutations of the catalogue. Each is one entry of a policy, with its id. */
export function catalogueInputs(f: Fields) {
  const shapes = entryShapes(f);
  const put = <Shape extends z.ZodRawShape>(shape: Shape) => map({ id: f.id, ...shape });
  const remove = map({ id: f.id });
  return {
    putUser: put(shapes.users),
    putGroup: put(shapes.groups),
    putPermission: put(shapes.permissions),
    putAbility: put(shapes.abilities),
    putRole: put(shapes.roles),
    addRole: put({ ...shapes.roles, seniors: f.idList }),
    putDelegationRule: put({ ...shapes.delegationRules, ...approverBeside(f) }),
    putConstraint: put(shapes.constraints),
    putAdminRule: put(shapes.adminRules),
    removeUser: remove,
    removeGroup: remove,
    removePermission: remove,
    removeAbility: remove,
    removeRole: remove,
    removeDelegationRule: remove,
    removeConstraint: remove,
    removeAdminRule: remove,
  };
}
