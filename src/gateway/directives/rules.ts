import { isObjectType, type GraphQLField, type GraphQLObjectType } from "graphql";
import { unenforceable, type Authorize } from "./marks.js";
import { mustLeadToArgument, mustLeadToValue, needsOf, parseFieldSet, pathsIn, type Needs } from "./needs.js";
import { fill, holesOf, parseTemplate, valueAt, type FieldPath, type Template } from "./template.js";

/** A check on a resource that is built from facts: an object's fields, or a root field's arguments. */
export interface Rule {
  readonly permission: string;
  readonly resource?: Template;
  readonly attrs: Needs;
  /** Leads to what a use is charged. */
  readonly amount?: FieldPath | undefined;
  /** The fields that stand in at MEDIUM and at HIGH. Without it a disclosure must give the exact value. */
  readonly generalize?: readonly string[] | undefined;
  /** Whether only the exact value will do, even of a permission that has no disclosures. */
  readonly isExact?: boolean | undefined;
  /** Where among the facts the object lies. Empty, but for a rule that a field takes over through `@requires`. */
  readonly base: FieldPath;
  /** All that the rule reads of an object, with `base`. */
  readonly reads: readonly FieldPath[];
}

/** A check on the entity that a field's arguments name. */
export interface EntityRule {
  readonly entity: GraphQLObjectType;
  /** The fields of the entity's key, each with what fills it. */
  readonly key: ReadonlyMap<string, Template>;
  /** Those of the entity's type, under the field's permission. */
  readonly rules: readonly Rule[];
}

function amountIn(type: GraphQLObjectType, text: string | undefined, what: string): FieldPath | undefined {
  const path = text?.split(".");
  if (path) mustLeadToValue(type, path, true, what);
  return path;
}

/** Whether the check can be made without the object. */
export const needsNoObject = ({ base, resource, attrs }: Rule) =>
  base.length + holesOf(resource).length + attrs.size === 0;

export function objectRule(
  type: GraphQLObjectType,
  { permission, generalize, ...given }: Authorize,
  what: string,
): Rule {
  const resource = given.resource === undefined ? undefined : parseTemplate(given.resource, what);
  const holes = holesOf(resource).map(({ path }) => path);
  const attrs = given.attrs === undefined ? [] : pathsIn(parseFieldSet(given.attrs, what), what);
  for (const path of holes) mustLeadToValue(type, path, true, what);
  for (const path of attrs) mustLeadToValue(type, path, false, what);
  const amount = amountIn(type, given.amount, what);
  const reads = [...holes, ...attrs, ...(amount ? [amount] : []), ...(generalize ?? []).map((name) => [name])];
  return { permission, resource, attrs: needsOf(attrs), amount, generalize, base: [], reads };
}

type Field = GraphQLField<unknown, unknown>;

function templateOfArguments(field: Field, text: string, what: string): Template {
  const template = parseTemplate(text, what);
  for (const { path } of holesOf(template)) mustLeadToArgument(field.args, path, what);
  return template;
}

export function argumentRule(field: Field, { permission, resource, attrs, ...given }: Authorize, what: string): Rule {
  if (attrs !== undefined) {
    throw unenforceable(what, "has attrs, which a root field could take only from the client. Use entity and key");
  }
  const template = resource === undefined ? undefined : templateOfArguments(field, resource, what);
  const amount = given.amount?.split(".");
  if (amount) mustLeadToArgument(field.args, amount, what);
  return { permission, resource: template, attrs: new Map(), amount, base: [], reads: [] };
}

/** The segments of `key` fill the fields of a `@key`: the one that has their names, or else the only one that fits. */
export function entityRule(
  field: Field,
  { permission, entity: name = "", key = "", ...given }: Authorize,
  found: { entity: unknown; keys: readonly string[]; rules: readonly Rule[] },
  what: string,
): EntityRule {
  const { entity, rules } = found;
  if (!isObjectType(entity)) throw unenforceable(what, `names the entity ${name}, which is no object type`);
  if (rules.length === 0) throw unenforceable(what, `names the entity ${name}, which has no @authorize of its own`);
  const whole = templateOfArguments(field, key, what);
  if (holesOf(whole).length === 0)
    throw unenforceable(what, `has the key "${key}", which takes nothing from the arguments. Write it like "{id}"`);
  const segments = key.split("/").map((segment) => parseTemplate(segment, what));
  const names = segments.map((segment) => holesOf(segment)[0]?.path.at(-1) ?? "");
  const flat = [
    ...new Set(found.keys.filter((each) => !each.includes("{")).map((each) => each.match(/\w+/g)?.join(" "))),
  ];
  const keys = flat.map((each = "") => each.split(" "));
  const ofLength = (length: number) => keys.filter((fields) => fields.length === length);
  const only = (among: string[][]) => (among.length === 1 ? among[0] : undefined);
  const isNamed = ofLength(names.length).some((fields) => fields.every((each) => names.includes(each)));
  const fields = isNamed ? names : (only(ofLength(names.length)) ?? only(ofLength(1)));
  if (!fields) {
    throw unenforceable(what, `has the key "${key}", which does not single out one flat @key of ${name} to fill`);
  }
  const amount = amountIn(entity, given.amount, what);
  return {
    entity,
    key: new Map(fields.map((each, index) => [each, fields.length === 1 ? whole : (segments[index] ?? [])])),
    rules: rules.map((rule) => ({ ...rule, permission, ...(amount && { amount, reads: [...rule.reads, amount] }) })),
  };
}

/** What `_entities` takes for the entity that the arguments name. Undefined if they name none. */
export function representationOf({ entity, key }: EntityRule, given: unknown): Record<string, unknown> | undefined {
  const representation: Record<string, unknown> = { __typename: entity.name };
  for (const [name, template] of key) {
    const text = fill(template, given);
    if (text === undefined) return undefined;
    const type = String(entity.getFields()[name]?.type).replace("!", "");
    const [only] = template.length === 1 ? holesOf(template) : [];
    if (type === "ID" || type === "String") representation[name] = text;
    else if (type !== "Int" && type !== "Float") representation[name] = only ? valueAt(given, only.path) : text;
    else if (String(Number(text)) === text) representation[name] = Number(text);
    else return undefined;
  }
  return representation;
}
