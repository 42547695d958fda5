import { QueryPlanner } from "@graphql-hive/router-query-planner";
import {
  assertValidSchema,
  buildASTSchema,
  Kind,
  parse,
  print,
  visit,
  type DocumentNode,
  type FieldDefinitionNode,
  type GraphQLSchema,
} from "graphql";
import { LocumError } from "../../engine/index.js";
import { guardAt, guardsOf, type Guards } from "../directives/guards.js";
import { linksOf, namesOf } from "../directives/links.js";
import type { Mark } from "../directives/marks.js";
import { guardWhatRequires } from "../directives/requires.js";
import type { EntityRule } from "../directives/rules.js";
import { compose, messageOf, type SubgraphSchema } from "./compose.js";
import { declaresAuthorize, marksOfSupergraph, refuseUnknownFeatures } from "./foreign.js";
import { fieldsOf, graphsOf, keysOf, type Graph, type Joined } from "./joins.js";

/** Begins every name that the gateway makes up. A client's aliases never reach a subgraph, so none can pass for one. */
export const PRIVATE = "_locum_";

/** The address of Locum's own subgraph, which is called with no HTTP. */
export const IN_PROCESS = "locum:subgraph";

export interface Supergraph {
  /** With the fields that are `@inaccessible`, which a template may read. */
  readonly whole: GraphQLSchema;
  /** What clients see. */
  readonly schema: GraphQLSchema;
  readonly guards: Guards;
  readonly graphs: readonly Graph[];
  readonly planner: QueryPlanner;
  /** The root fields that the planner was given so that it can plan the fetch of an entity. */
  readonly entityFields: ReadonlyMap<EntityRule, string>;
  /** More of those, by `Type.field`, from which a field with `@requires` can be planned by itself. */
  readonly standIns: ReadonlyMap<string, StandIn>;
}

export interface StandIn {
  readonly field: string;
  readonly type: string;
  readonly graph: string;
  readonly key: string;
}

function standInsOf(whole: GraphQLSchema, fields: readonly Joined[]): Map<string, StandIn> {
  const entries = fields.flatMap(({ place, graphs, requires }, index) => {
    const [type = ""] = place.split(".");
    const way = requires.length > 0 && keysOf(whole, type).find(({ graph }) => graphs.includes(graph));
    return way ? [[place, { ...way, type, field: `${PRIVATE}requires${index}` }] as const] : [];
  });
  return new Map(entries);
}

/** Takes out what is `@inaccessible`, and all that serves only composition. */
function publicPartOf(document: DocumentNode): DocumentNode {
  const links = linksOf(document);
  const hiding = namesOf(links, "inaccessible");
  const prefixes = ["join", "link", "federation", ...links.map(({ spec, as = spec }) => as)].map((each) => `${each}__`);
  const hidden = new Set<string>();
  const shown = visit(document, {
    enter(node) {
      if (node.kind === Kind.DIRECTIVE_DEFINITION) return null;
      if (node.kind === Kind.DIRECTIVE)
        return ["deprecated", "specifiedBy", "oneOf"].includes(node.name.value) ? false : null;
      if (!("directives" in node && "name" in node && node.name)) return undefined;
      const name = node.name.value;
      const isType = node.kind.endsWith("TypeDefinition");
      const isHidden = node.directives?.some((each) => hiding.has(each.name.value)) ?? false;
      if (!isHidden && !(isType && prefixes.some((prefix) => name.startsWith(prefix)))) return undefined;
      if (isType) hidden.add(name);
      return null;
    },
  });
  // Among a union's members, a type's interfaces and the schema's roots.
  return visit(shown, {
    OperationTypeDefinition: ({ type }) => (hidden.has(type.name.value) ? null : undefined),
    NamedType: ({ name }, key) => (typeof key === "number" && hidden.has(name.value) ? null : undefined),
  });
}

/** Of the subgraphs that take the rule's key, the one that has most of what is needed, and so is no mere stub. */
function ownerOf(whole: GraphQLSchema, fields: readonly Joined[], { entity, key, rules }: EntityRule): string {
  const sorted = (names: Iterable<string>) => [...names].sort().join();
  const read = new Set(rules.flatMap(({ reads }) => reads.map(([name = ""]) => `${entity.name}.${name}`)));
  const own = fields.filter(({ place }) => place.startsWith(`${entity.name}.`));
  const weight = (graph: string) =>
    own.reduce((sum, { place, graphs }) => sum + (graphs.includes(graph) ? (read.has(place) ? own.length : 1) : 0), 0);
  const graphs = keysOf(whole, entity.name).filter(
    (each) => sorted(each.key.match(/\w+/g) ?? []) === sorted(key.keys()),
  );
  return graphs.map(({ graph }) => graph).sort((a, b) => weight(b) - weight(a))[0] ?? "";
}

function plannerOf(document: DocumentNode, whole: GraphQLSchema, added: readonly string[]): QueryPlanner {
  const [type] = parse(`type Added ${added.length > 0 ? `{ ${added.join(" ")} }` : ""}`).definitions;
  const { fields = [] } = type as { fields?: readonly FieldDefinitionNode[] };
  const extended = visit(document, {
    ObjectTypeDefinition: (node) =>
      node.name.value === whole.getQueryType()?.name ? { ...node, fields: [...(node.fields ?? []), ...fields] } : false,
  });
  return new QueryPlanner(print(extended));
}

function supergraphOf(document: DocumentNode, marks: (whole: GraphQLSchema) => readonly Mark[]): Supergraph {
  refuseUnknownFeatures(document);
  const whole = buildASTSchema(document, { assumeValidSDL: true });
  const graphs = graphsOf(whole);
  const schema = buildASTSchema(publicPartOf(document));
  assertValidSchema(schema);
  const fields = fieldsOf(whole);
  const reserved = fields.find(({ place }) => place.includes(`.${PRIVATE}`));
  if (reserved) throw new LocumError("INVALID", `${reserved.place} has a name that the gateway keeps for itself.`);

  const guards = guardsOf(whole, marks(whole), (type) => keysOf(whole, type).map(({ key }) => key));
  const own = graphs.find(({ url }) => url === IN_PROCESS)?.id;
  const signedIn = { kind: "authenticated" } as const;
  for (const { place, graphs } of fields) {
    if (graphs.length === 1 && graphs[0] === own) guardAt(guards, place).requirements.add(signedIn);
  }
  guardWhatRequires(whole, guards, new Map(fields.map(({ place, requires }) => [place, requires])));

  const rules = [...guards.values()].flatMap(({ onEntities }) => [...onEntities]);
  const entityFields = new Map(rules.map((rule, index) => [rule, `${PRIVATE}entity${index}`]));
  const added = [...entityFields].map(
    ([rule, name]) => `${name}: [${rule.entity.name}] @join__field(graph: ${ownerOf(whole, fields, rule)})`,
  );
  const standIns = standInsOf(whole, fields);
  for (const { field, type, graph } of standIns.values()) added.push(`${field}: ${type} @join__field(graph: ${graph})`);
  return { whole, schema, guards, graphs, planner: plannerOf(document, whole, added), entityFields, standIns };
}

function explained(build: () => Supergraph): Supergraph {
  try {
    return build();
  } catch (cause) {
    if (cause instanceof LocumError) throw cause;
    throw new LocumError("INVALID", `The supergraph cannot be read: ${messageOf(cause)}`, { cause });
  }
}

export function composeSupergraph(subgraphs: readonly SubgraphSchema[]): Supergraph {
  const { sdl, marks } = compose(subgraphs);
  return explained(() => supergraphOf(parse(sdl), () => marks));
}

/** For a supergraph that was composed elsewhere. */
export function readSupergraph(sdl: string, needsAuthorize: boolean): Supergraph {
  return explained(() => {
    const document = parse(sdl);
    const supergraph = supergraphOf(document, (whole) => marksOfSupergraph(document, whole));
    if (!needsAuthorize || declaresAuthorize(document)) return supergraph;
    throw new LocumError(
      "INVALID",
      "The supergraph has no @authorize, which composition drops unless a subgraph keeps it with @composeDirective. If no subgraph uses it, give --no-authorize.",
    );
  });
}
