import type {
  FetchNode,
  FlattenNodePathSegment,
  PlanNode,
  RequiresSelection,
} from "@graphql-hive/router-query-planner";
import { Kind, parse, print, type OperationDefinitionNode, type SelectionSetNode } from "graphql";
import { parseFieldSet } from "../directives/needs.js";
import type { Apart } from "../operation/rewrite.js";

// The planner plans only from root fields. To plan from an entity it is given one that stands in for `_entities`.

function withFirstFetch(node: PlanNode, change: (first: FetchNode) => PlanNode): PlanNode {
  if (node.kind === "Fetch") return change(node);
  if (node.kind !== "Sequence") throw new Error(`Bug: the plan for an entity begins with a ${node.kind} node.`);
  return { ...node, nodes: node.nodes.map((each, index) => (index === 0 ? withFirstFetch(each, change) : each)) };
}

function entitiesCall({ operation: text }: FetchNode, type: string, keepsName: boolean): string {
  const [first, ...fragments] = parse(text).definitions;
  const { selectionSet, variableDefinitions = [] } = first as OperationDefinitionNode;
  const [field] = selectionSet.selections;
  if (field?.kind !== Kind.FIELD || !field.selectionSet)
    throw new Error("Bug: the plan for an entity lacks its field.");
  const declared = ["$representations:[_Any!]!", ...variableDefinitions.map(print)].join(" ");
  const call = `_entities(representations:$representations){...on ${type}${print(field.selectionSet)}}`;
  return [`query(${declared}){${keepsName ? `${field.name.value}:` : ""}${call}}`, ...fragments.map(print)].join("\n");
}

/** For entities that are given in the variable `representations`. They come back under the stand-in's name. */
export function asEntityFetch(plan: PlanNode, type: string): PlanNode {
  return withFirstFetch(plan, (first) => ({
    ...first,
    operation: entitiesCall(first, type, true),
    variableUsages: ["representations"],
  }));
}

function requiresOf({ selections }: SelectionSetNode): RequiresSelection[] {
  return selections.flatMap((each) =>
    each.kind === Kind.FIELD
      ? [{ kind: "Field", name: each.name.value, selections: each.selectionSet && requiresOf(each.selectionSet) }]
      : [],
  );
}

/** For the entities that an earlier plan has put at a path. */
export function movedTo({ standIn: { type, key }, path }: Apart, plan: PlanNode): PlanNode {
  const moved = (from: readonly FlattenNodePathSegment[]) => [...path, ...from.slice(1)];
  const move = (node: PlanNode): PlanNode => {
    if (node.kind === "Sequence" || node.kind === "Parallel") return { ...node, nodes: node.nodes.map(move) };
    if (node.kind === "Flatten") return { ...node, path: moved(node.path) };
    if (node.kind !== "BatchFetch") return node;
    const aliases = node.entityBatch.aliases.map((each) => ({ ...each, paths: each.paths.map(moved) }));
    return { ...node, entityBatch: { aliases } };
  };
  const requires = requiresOf(parseFieldSet(`__typename ${key}`, `@key on ${type}`));
  return withFirstFetch(move(plan), (first) => ({
    kind: "Flatten",
    path: [...path],
    node: { ...first, operation: entitiesCall(first, type, false), requires },
  }));
}
