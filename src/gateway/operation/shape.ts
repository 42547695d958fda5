import {
  isLeafType,
  isListType,
  isNonNullType,
  type GraphQLCompositeType,
  type GraphQLLeafType,
  type GraphQLObjectType,
  type GraphQLOutputType,
} from "graphql";
import { needsOf, type Needs } from "../directives/needs.js";
import type { Rule } from "../directives/rules.js";
import { PRIVATE, type Supergraph } from "../supergraph/supergraph.js";
import { byKey, objectsOf, type Asked } from "./asked.js";

/** Rules, with the fields of an object that they read, and the keys under which subgraphs give those. */
export interface Ruling {
  readonly rules: readonly Rule[];
  readonly reads: readonly { readonly name: string; readonly wire: string; readonly below: Needs }[];
}

export function rulingOf(type: GraphQLObjectType, rules: readonly Rule[]): Ruling | undefined {
  if (rules.length === 0) return undefined;
  const needs = needsOf(rules.flatMap(({ reads }) => reads));
  const wireOf = (name: string) => `${PRIVATE}${type.name.length}${type.name}_${name}`;
  return { rules, reads: [...needs].map(([name, below]) => ({ name, wire: wireOf(name), below })) };
}

/** A field's type, taken apart once: graphql-js's own tests of a type are slow in a loop. */
export interface Form {
  readonly isRequired: boolean;
  readonly item?: Form;
  readonly leaf?: GraphQLLeafType;
  /** The types that an object here can have, by name. */
  readonly objects?: ReadonlyMap<string, GraphQLObjectType>;
  /** Its type, where the schema leaves no choice. */
  readonly only?: GraphQLObjectType;
}

/** One key of an object in the answer. */
export interface Slot {
  readonly asked: readonly [Asked, ...Asked[]];
  /** Undefined for introspection. */
  readonly form: Form | undefined;
  readonly ruling: Ruling | undefined;
  readonly below: Shape;
}

export interface Layout {
  readonly ruling: Ruling | undefined;
  readonly slots: readonly Slot[];
}

/** What the client asked of the objects at one place, worked out for each type when one of that type first comes. */
export class Shape {
  private readonly layouts = new Map<GraphQLObjectType, Layout>();

  constructor(
    private readonly supergraph: Supergraph,
    private readonly fields: readonly Asked[],
  ) {}

  of(type: GraphQLObjectType): Layout {
    let layout = this.layouts.get(type);
    if (!layout) this.layouts.set(type, (layout = this.layOut(type)));
    return layout;
  }

  private layOut(type: GraphQLObjectType): Layout {
    const { supergraph } = this;
    const rulingAt = (place: string) => rulingOf(type, [...(supergraph.guards.get(place)?.onObject ?? [])]);
    const slots = byKey(this.fields.filter(({ on }) => on.includes(type))).map((asked) => {
      const field = type.getFields()[asked[0].name];
      return {
        asked,
        form: field && this.formOf(field.type),
        ruling: rulingAt(`${type.name}.${asked[0].name}`),
        below: new Shape(
          supergraph,
          asked.flatMap(({ below }) => below),
        ),
      };
    });
    return { ruling: rulingAt(type.name), slots };
  }

  private formOf(given: GraphQLOutputType): Form {
    const isRequired = isNonNullType(given);
    const type = isRequired ? given.ofType : given;
    if (isListType(type)) return { isRequired, item: this.formOf(type.ofType) };
    if (isLeafType(type)) return { isRequired, leaf: type };
    const objects = objectsOf(this.supergraph, type as GraphQLCompositeType);
    return {
      isRequired,
      objects: new Map(objects.map((each) => [each.name, each])),
      only: objects.find((each) => each === type),
    };
  }
}
