import {
  getNamedType,
  isInterfaceType,
  isObjectType,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLSchema,
} from "graphql";
import { mustStandIn } from "./generalize.js";
import { placeOf, unenforceable, type Mark, type Requirement } from "./marks.js";
import { argumentRule, entityRule, objectRule, type EntityRule, type Rule } from "./rules.js";

/** All that must pass for a type or a field. */
export interface Guard {
  readonly requirements: Set<Requirement>;
  /** Decided on the arguments, before the field runs. */
  readonly onArguments: Set<Rule>;
  readonly onEntities: Set<EntityRule>;
  /** Decided on each object of the type, or on the object that has the field. */
  readonly onObject: Set<Rule>;
  /** Whether a directive stands on it, so that it does not just take over those of others. */
  isMarked: boolean;
}

/** By `Type` or `Type.field`. What an interface says is filed under each type that implements it. */
export type Guards = Map<string, Guard>;

export function guardAt(guards: Guards, place: string): Guard {
  const guard = guards.get(place) ?? {
    requirements: new Set(),
    onArguments: new Set(),
    onEntities: new Set(),
    onObject: new Set(),
    isMarked: false,
  };
  guards.set(place, guard);
  return guard;
}

/**
 * Whether a field below the root does something of its own, and does not just show what its root field found. Then it
 * is a use wherever it stands in an operation.
 */
export const isCall = (guard: Guard, hasArguments: boolean, isInMutation: boolean) =>
  hasArguments || (isInMutation && guard.isMarked);

const isRootType = (schema: GraphQLSchema, type: unknown) =>
  type === schema.getQueryType() || type === schema.getMutationType() || type === schema.getSubscriptionType();

function onImplementations(schema: GraphQLSchema, mark: Mark): Mark[] {
  const type = schema.getType(mark.type);
  return isInterfaceType(type) ? schema.getPossibleTypes(type).map(({ name }) => ({ ...mark, type: name })) : [mark];
}

/** A field needs what its type needs; one that returns an interface, what every implementation does. */
function addThoseOfTypes(schema: GraphQLSchema, guards: Guards, parent: GraphQLObjectType): void {
  for (const field of Object.values(parent.getFields())) {
    const returned = getNamedType(field.type);
    const types = [parent, ...(isInterfaceType(returned) ? schema.getPossibleTypes(returned) : [returned])];
    for (const requirement of types.flatMap(({ name }) => [...(guards.get(name)?.requirements ?? [])])) {
      guardAt(guards, `${parent.name}.${field.name}`).requirements.add(requirement);
    }
  }
}

/** `keysOf` gives the field sets by which an entity can be fetched. Throws INVALID for what cannot be enforced. */
export function guardsOf(schema: GraphQLSchema, marks: readonly Mark[], keysOf: (type: string) => string[]): Guards {
  const guards: Guards = new Map();
  const distinct = new Map(
    marks
      .flatMap((mark) => onImplementations(schema, mark))
      .map((mark) => [placeOf(mark) + JSON.stringify(mark.directive), mark]),
  );
  // Types first, because a rule that names an entity takes over the rules of its type.
  for (const mark of [...distinct.values()].sort(
    (a, b) => Number("entity" in a.directive) - Number("entity" in b.directive),
  )) {
    const { directive } = mark;
    const what = `@${directive.kind} on ${placeOf(mark)}`;
    const type = schema.getType(mark.type);
    let field: GraphQLField<unknown, unknown> | undefined;
    if (mark.field !== undefined && isObjectType(type)) field = type.getFields()[mark.field];
    if (!type || (mark.field !== undefined && !field))
      throw unenforceable(what, "is on something that the schema lacks");

    if (directive.kind === "authorize" && directive.generalize) {
      if (!field || !isObjectType(type) || isRootType(schema, type) || directive.entity !== undefined)
        throw unenforceable(what, "has generalize, so it must be on a field below the root, and name no entity");
      mustStandIn(type, field, directive.generalize, what);
    }

    const guard = guardAt(guards, placeOf(mark));
    guard.isMarked = true;
    if (directive.kind !== "authorize") guard.requirements.add(directive);
    else if (!isObjectType(type)) throw unenforceable(what, "can stand only on an object type or a field");
    else if (directive.entity !== undefined) {
      if (!field?.args.length) throw unenforceable(what, "names an entity, so it must be on a field with arguments");
      const { entity } = directive;
      const rules = [...(guards.get(entity)?.onObject ?? [])];
      guard.onEntities.add(
        entityRule(field, directive, { entity: schema.getType(entity), keys: keysOf(entity), rules }, what),
      );
    } else if (!isRootType(schema, type)) guard.onObject.add(objectRule(type, directive, what));
    else if (field) guard.onArguments.add(argumentRule(field, directive, what));
    else throw unenforceable(what, "cannot stand on a root type. Put it on the fields");
  }
  for (const type of Object.values(schema.getTypeMap())) {
    if (isObjectType(type) && !type.name.startsWith("__")) addThoseOfTypes(schema, guards, type);
  }
  return guards;
}
