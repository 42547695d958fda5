import { composeServices } from "@theguild/federation-composition";
import { Kind, parse, visit, type DocumentNode } from "graphql";
import { LocumError } from "../../engine/index.js";
import { guardingNames } from "../directives/links.js";
import { marksOf, type Mark } from "../directives/marks.js";

export interface SubgraphSchema {
  readonly name: string;
  readonly url: string;
  readonly sdl: string;
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

/** Composition renames a subgraph's root types to Query, Mutation and Subscription. */
function underSupergraphNames(document: DocumentNode): Mark[] {
  const roots = document.definitions.flatMap((each) =>
    each.kind === Kind.SCHEMA_DEFINITION || each.kind === Kind.SCHEMA_EXTENSION ? (each.operationTypes ?? []) : [],
  );
  const names = new Map(
    roots.map(({ type, operation }) => [type.name.value, operation.replace(/^./, (first) => first.toUpperCase())]),
  );
  return marksOf(document).map((mark) => ({ ...mark, type: names.get(mark.type) ?? mark.type }));
}

/** The composer need not know `@authorize`, so subgraphs may declare it differently, or not at all. */
function withoutAuthorize(document: DocumentNode): DocumentNode {
  const names = guardingNames(document);
  return visit(document, { Directive: ({ name }) => (names.get(name.value) === "authorize" ? null : undefined) });
}

/** The directives are read from each subgraph's own schema, because a composer drops some without a word. */
export function compose(subgraphs: readonly SubgraphSchema[]): { sdl: string; marks: Mark[] } {
  const read = subgraphs.map(({ name, url, sdl }) => {
    try {
      const document = parse(sdl);
      return { name, url, marks: underSupergraphNames(document), typeDefs: withoutAuthorize(document) };
    } catch (cause) {
      throw new LocumError("INVALID", `In the subgraph ${name}: ${messageOf(cause)}`, { cause });
    }
  });
  let faults: string[];
  try {
    const result = composeServices(read.map(({ name, url, typeDefs }) => ({ name, url, typeDefs })));
    if (!result.errors) return { sdl: result.supergraphSdl, marks: read.flatMap(({ marks }) => marks) };
    faults = result.errors.map(messageOf);
  } catch (error) {
    faults = [messageOf(error)];
  }
  throw new LocumError("INVALID", `The subgraphs do not compose: ${faults.join(" ")}`);
}
