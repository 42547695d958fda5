import type {
  BatchFetchNode,
  EntityBatchAlias,
  FetchNode,
  FlattenNodePathSegment,
  PlanNode,
} from "@graphql-hive/router-query-planner";
import { isAbstractType, type GraphQLSchema } from "graphql";
import { isObject } from "../../engine/index.js";
import { failure, Fetched, read, type Complaint, type Data, type Key } from "./fetched.js";
import { applyRewrites, objectsAt, representationOf } from "./representations.js";

export interface SubgraphRequest {
  readonly subgraph: string;
  readonly query: string;
  readonly variables: Data;
  readonly isMutation: boolean;
}

export interface SubgraphAnswer {
  readonly data?: Data | undefined;
  readonly errors: readonly (Complaint & { readonly path: readonly Key[] })[];
}

/** It never throws: a subgraph that fails is an answer with an error. */
export type Send = (request: SubgraphRequest) => Promise<SubgraphAnswer>;

/** The entities of one `_entities` field. Objects with equal representations are asked for once. */
interface Batch {
  readonly about: EntityBatchAlias;
  readonly targets: Data[][];
}

class PlanRun {
  readonly fetched: Fetched;

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly values: Readonly<Data>,
    private readonly send: Send,
  ) {
    this.fetched = new Fetched((name) => typeof name === "string" && isAbstractType(schema.getType(name)));
  }

  async run(node: PlanNode | undefined, path: FlattenNodePathSegment[]): Promise<void> {
    if (!node) return;
    switch (node.kind) {
      case "Sequence":
        for (const each of node.nodes) await this.run(each, path);
        return;
      case "Parallel":
        await Promise.all(node.nodes.map((each) => this.run(each, path)));
        return;
      case "Flatten":
        return this.run(node.node, node.path);
      case "BatchFetch":
        return this.fetchEntities(node, node.entityBatch.aliases);
      case "Fetch": {
        const { requires, inputRewrites, outputRewrites } = node;
        if (!requires?.length) return this.fetchRoot(node, path);
        const names = { alias: "_entities", representationsVariableName: "representations" };
        return this.fetchEntities(node, [{ ...names, paths: [path], requires, inputRewrites, outputRewrites }]);
      }
      default:
        throw new Error(`Bug: the planner made a ${node.kind} node of an operation without directives.`);
    }
  }

  private ask(node: FetchNode | BatchFetchNode, variables: Data): Promise<SubgraphAnswer> {
    for (const name of node.variableUsages ?? []) variables[name] ??= this.values[name];
    const isMutation = node.operationKind === "mutation";
    return this.send({ subgraph: node.serviceName, query: node.operation, variables, isMutation });
  }

  private async fetchRoot(node: FetchNode, path: FlattenNodePathSegment[]): Promise<void> {
    const { schema, fetched } = this;
    const targets = objectsAt(schema, fetched.root, path);
    if (targets.length === 0) return;
    const { data, errors } = await this.ask(node, {});
    const answer = data ?? {};
    applyRewrites(schema, answer, node.outputRewrites);
    for (const error of errors) {
      if (data && error.path.length === 0) fetched.general.push(error);
      else fetched.blame(answer, error.path, error);
    }
    if (!data) fetched.blame(answer, [], noAnswer(node));
    for (const target of targets) fetched.merge(target, answer);
  }

  private async fetchEntities(node: FetchNode | BatchFetchNode, aliases: readonly EntityBatchAlias[]): Promise<void> {
    const { schema, fetched } = this;
    const variables: Data = {};
    const batches = aliases.map((about): Batch => {
      const distinct = new Map<string, Data[]>();
      const representations: Data[] = [];
      for (const object of about.paths.flatMap((path) => objectsAt(schema, fetched.root, path))) {
        const representation = representationOf(schema, fetched, object, about.requires, this.values);
        if (!representation) {
          if (fetched.isFlawed(object)) fetched.blame(object, [], unasked(node));
          continue;
        }
        applyRewrites(schema, representation, about.inputRewrites);
        const id = JSON.stringify(representation);
        if (distinct.get(id)?.push(object)) continue;
        distinct.set(id, [object]);
        representations.push(representation);
      }
      variables[about.representationsVariableName] = representations;
      return { about, targets: [...distinct.values()] };
    });
    if (batches.every(({ targets }) => targets.length === 0)) return;
    const answer = await this.ask(node, variables);
    const isAboutEntity = ({ path: [alias, index] }: SubgraphAnswer["errors"][number]) =>
      typeof index === "number" && batches.some(({ about, targets }) => about.alias === alias && index in targets);
    const others = answer.errors.filter((error) => !isAboutEntity(error));
    const arrived = batches.map((batch) => this.takeEntities(node, batch, answer, others[0]));
    if (arrived.every(Boolean)) for (const error of others) fetched.general.push(error);
  }

  /** False if the subgraph did not answer for each entity, since its list then cannot be matched with ours. */
  private takeEntities(
    node: FetchNode | BatchFetchNode,
    { about, targets }: Batch,
    { data, errors }: SubgraphAnswer,
    cause: Complaint | undefined,
  ): boolean {
    const { schema, fetched } = this;
    const list = data && read(data, about.alias);
    const arrived = Array.isArray(list) && list.length === targets.length;
    const entities = targets.map((_, index): Data => (arrived && isObject(list[index]) ? list[index] : {}));
    applyRewrites(schema, entities, about.outputRewrites);
    const failed = new Set<number>();
    for (const { path, ...error } of errors) {
      const [alias, index, ...rest] = path;
      const entity = alias === about.alias && typeof index === "number" && entities[index];
      if (!entity) continue;
      fetched.blame(entity, rest, error);
      failed.add(index);
    }
    entities.forEach((entity, index) => {
      // A null with no error is an entity that the subgraph does not know.
      const isWhole = arrived && (list[index] === entity || (list[index] === null && !failed.has(index)));
      if (!isWhole) fetched.blame(entity, [], (arrived ? undefined : cause) ?? noAnswer(node));
      for (const target of targets[index] ?? []) fetched.merge(target, entity);
    });
    return arrived;
  }
}

const noAnswer = ({ serviceName }: FetchNode | BatchFetchNode) =>
  failure(`The subgraph ${serviceName} gave no answer for this field.`);

const unasked = ({ serviceName }: FetchNode | BatchFetchNode) =>
  failure(
    `The subgraph ${serviceName} could not be asked for this field, because something that it needs did not arrive.`,
  );

/** Does what the planner has planned. `schema` is the whole supergraph's. */
export async function runPlan(
  schema: GraphQLSchema,
  plan: PlanNode | undefined,
  values: Readonly<Data>,
  send: Send,
): Promise<Fetched> {
  const run = new PlanRun(schema, values, send);
  await run.run(plan, []);
  return run.fetched;
}
