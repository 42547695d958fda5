import type { FlattenNodePathSegment } from "@graphql-hive/router-query-planner";
import {
  getNamedType,
  isCompositeType,
  isObjectType,
  isUnionType,
  type GraphQLCompositeType,
  type GraphQLObjectType,
} from "graphql";
import { exceeded } from "../../graphql/request/limits.js";
import type { Needs } from "../directives/needs.js";
import type { StandIn, Supergraph } from "../supergraph/supergraph.js";
import { objectsOf, type Asked, type Lifted } from "./asked.js";
import { rulingOf, type Ruling } from "./shape.js";
import type { Step } from "./step.js";

/** The fields and types that are denied before anything is fetched. */
export type Denied = ReadonlySet<Asked | GraphQLObjectType>;

const printBelow = (needs: Needs): string =>
  needs.size === 0 ? "" : `{${[...needs].map(([name, below]) => name + printBelow(below)).join(" ")}}`;

export const printReads = (reads: Ruling["reads"]) =>
  reads.map(({ name, wire, below }) => `${wire}:${name}${printBelow(below)}`);

type Path = readonly FlattenNodePathSegment[];

/** A field with `@requires` that is planned by itself, for the objects at a path. */
export interface Apart {
  readonly standIn: StandIn;
  readonly path: Path;
  text: string;
}

/**
 * The operation for the planner: without what is denied, and with what the decisions on objects read. None of its text
 * is the client's. Undefined if nothing is left to fetch. If `apart` is given, each field with `@requires` is moved
 * there, after any that is above it, and leaves its object's key behind.
 */
export function rewrite(
  supergraph: Supergraph,
  step: Step,
  denied: Denied,
  mostFields: number,
  apart?: Apart[],
): string | undefined {
  const variables = new Set<Lifted>();
  let printed = 0;

  function printOrMove(asked: Asked, parent: GraphQLCompositeType, path: Path): string {
    const standIn = apart && supergraph.standIns.get(`${parent.name}.${asked.name}`);
    if (!standIn) return printField(asked, parent, path);
    const moved = { standIn, path: [...path, { TypeCondition: [parent.name] }], text: "" };
    apart.push(moved);
    moved.text = `{${standIn.field}{${printField(asked, parent, moved.path)}}}`;
    return `__typename ${standIn.key}`;
  }

  function printField({ name, wire, given, below }: Asked, parent: GraphQLCompositeType, path: Path): string {
    printed += 1;
    if (printed > mostFields) {
      throw exceeded(`Written out for each type, the query is over the cost limit of ${mostFields}.`);
    }
    for (const each of given) variables.add(each);
    const list = given.map(({ definition, variable }) => `${definition.name}:$${variable}`).join(" ");
    const type = getNamedType(isUnionType(parent) ? undefined : parent.getFields()[name]?.type);
    const set = isCompositeType(type)
      ? `{${printSet(below, type, [...path, { Field: wire }]).join(" ") || "__typename"}}`
      : "";
    return `${wire === name ? "" : `${wire}:`}${name}${list && `(${list})`}${set}`;
  }

  function readsOf(type: GraphQLObjectType, fields: readonly Asked[]): string[] {
    const own = fields.filter(({ on }) => on.includes(type));
    const places = new Set([type.name, ...own.map(({ name }) => `${type.name}.${name}`)]);
    const rules = [...places].flatMap((place) => [...(supergraph.guards.get(place)?.onObject ?? [])]);
    // A value that the client asks for by its own name need not be fetched twice.
    const reads = (rulingOf(type, rules)?.reads ?? []).filter(
      ({ name, below }) => below.size > 0 || !own.some(({ wire }) => wire === name),
    );
    return printReads(reads);
  }

  function printSet(all: readonly Asked[], type: GraphQLCompositeType, path: Path): string[] {
    const possible = objectsOf(supergraph, type);
    const open = possible.filter((each) => !denied.has(each));
    const fields = all.filter((asked) => asked.field && !denied.has(asked));
    const within = (on: GraphQLCompositeType, text: string) => (on === type ? text : `...on ${on.name}{${text}}`);
    const texts = fields.flatMap((asked) => {
      const on = open.filter((each) => asked.on.includes(each));
      if (on.length === 0) return [];
      const covered = isObjectType(type)
        ? []
        : objectsOf(supergraph, asked.parent).filter((each) => possible.includes(each));
      return (covered.length === on.length ? [asked.parent] : on).map((parent) =>
        within(parent, printOrMove(asked, parent, path)),
      );
    });
    const reads = open.flatMap((each) => readsOf(each, fields).map((text) => within(each, text)));
    return [...new Set([...(isObjectType(type) ? [] : ["__typename"]), ...texts, ...reads])];
  }

  const body = printSet(step.fields, step.root, []).join(" ");
  if (body === "") return undefined;
  const declared = [...variables]
    .map(({ variable, definition }) => `$${variable}:${String(definition.type)}`)
    .join(" ");
  for (const each of apart ?? []) each.text = `query${declared && `(${declared})`}${each.text}`;
  return `${step.isMutation ? "mutation" : "query"}${declared && `(${declared})`}{${body}}`;
}
