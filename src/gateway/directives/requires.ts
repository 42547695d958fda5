import {
  getNamedType,
  getNullableType,
  isAbstractType,
  isObjectType,
  Kind,
  type GraphQLNamedType,
  type GraphQLSchema,
  type SelectionSetNode,
} from "graphql";
import { guardAt, type Guards } from "./guards.js";
import { unenforceable } from "./marks.js";
import { parseFieldSet } from "./needs.js";
import type { FieldPath } from "./template.js";

/**
 * A field that is computed from others can give them away, so it takes over their guards, and those of what they
 * require in turn. `requires` holds the field sets of each `Type.field`.
 */
export function guardWhatRequires(
  schema: GraphQLSchema,
  guards: Guards,
  requires: ReadonlyMap<string, readonly string[]>,
): void {
  const done = new Set<string>();

  /** `base` leads to the object that the guard is about; it is undefined below a list or an abstract type. */
  function takeOver(heir: string, place: string, base: FieldPath | undefined): void {
    settle(place);
    const from = guards.get(place);
    if (!from) return;
    const guard = guardAt(guards, heir);
    if (from.onArguments.size + from.onEntities.size > 0 || (from.onObject.size > 0 && !base)) {
      throw unenforceable(
        `@requires on ${heir}`,
        `reads ${place}, whose @authorize cannot be decided through arguments, a list, an interface or a union`,
      );
    }
    for (const requirement of from.requirements) guard.requirements.add(requirement);
    for (const rule of [...from.onObject]) {
      const moved = (path: FieldPath) => [...(base ?? []), ...path];
      // What is computed from the exact value has no coarser form.
      const exact = rule.generalize && { generalize: undefined, isExact: true };
      guard.onObject.add({ ...rule, ...exact, base: moved(rule.base), reads: rule.reads.map(moved) });
    }
  }

  const objectsOf = (type: GraphQLNamedType | undefined) =>
    isAbstractType(type) ? schema.getPossibleTypes(type) : isObjectType(type) ? [type] : [];

  function walk(heir: string, set: SelectionSetNode, on: GraphQLNamedType | undefined, base?: FieldPath): void {
    for (const selection of set.selections) {
      if (selection.kind === Kind.INLINE_FRAGMENT) {
        const narrowed = selection.typeCondition ? schema.getType(selection.typeCondition.name.value) : on;
        walk(heir, selection.selectionSet, isObjectType(on) ? on : narrowed, base);
      }
      if (selection.kind !== Kind.FIELD) continue;
      for (const type of objectsOf(on)) {
        const field = type.getFields()[selection.name.value];
        if (!field) continue;
        takeOver(heir, `${type.name}.${field.name}`, base);
        const below = base && isObjectType(getNullableType(field.type)) ? [...base, field.name] : undefined;
        const returned = getNamedType(field.type);
        for (const { name } of objectsOf(returned)) takeOver(heir, name, below);
        if (selection.selectionSet) walk(heir, selection.selectionSet, returned, below);
      }
    }
  }

  function settle(place: string): void {
    if (done.has(place)) return;
    done.add(place);
    for (const fields of requires.get(place) ?? []) {
      walk(place, parseFieldSet(fields, `@requires on ${place}`), schema.getType(place.split(".")[0] ?? ""), []);
    }
  }

  for (const place of requires.keys()) settle(place);
}
