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

/** Federation after 2.9, which the composer does not know. They add only to connectors and to a router's cache. */
const LATER_FEDERATION = /^(https:\/\/specs\.apollo\.dev\/federation\/v2\.)1[0-2]$/;

/** The composer sees no guard. The gateway enforces each itself, also where a router could not: on an interface, say. */
function forComposer(document: DocumentNode): DocumentNode {
  const names = guardingNames(document);
  return visit(document, {
    Directive: ({ name }) => (names.has(name.value) ? null : undefined),
    StringValue: (node) =>
      LATER_FEDERATION.test(node.value)
        ? { ...node, value: node.value.replace(LATER_FEDERATION, (_, start: string) => `${start}9`) }
        : undefined,
  });
}

/** The composer takes a `Query` below the root, as in a mutation's payload, for an entity without a key. */
function composed(services: Parameters<typeof composeServices>[0]) {
  const result = composeServices(services);
  const isAboutQuery = ({ message }: Error) => message.includes('because type "Query" has no @key');
  return result.errors?.every(isAboutQuery)
    ? composeServices(services, { disableValidationRules: ["SatisfiabilityRule"] })
    : result;
}

/** The directives are read from each subgraph's own schema, because a composer drops some without a word. */
export function compose(subgraphs: readonly SubgraphSchema[]): { sdl: string; marks: Mark[] } {
  const read = subgraphs.map(({ name, url, sdl }) => {
    try {
      const document = parse(sdl);
      return { name, url, marks: underSupergraphNames(document), typeDefs: forComposer(document) };
    } catch (cause) {
      throw new LocumError("INVALID", `In the subgraph ${name}: ${messageOf(cause)}`, { cause });
    }
  });
  let faults: string[];
  try {
    const result = composed(read.map(({ name, url, typeDefs }) => ({ name, url, typeDefs })));
    if (!result.errors) return { sdl: result.supergraphSdl, marks: read.flatMap(({ marks }) => marks) };
    faults = result.errors.map(messageOf);
  } catch (error) {
    faults = [messageOf(error)];
  }
  throw new LocumError("INVALID", `The subgraphs do not compose: ${faults.join(" ").replace(/\s+/g, " ")}`);
}
