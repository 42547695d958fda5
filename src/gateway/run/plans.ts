import type { PlanNode } from "@graphql-hive/router-query-planner";
import { Kind, parse, print, type OperationDefinitionNode } from "graphql";
import { certain } from "../../engine/index.js";
import { codedError } from "../../graphql/index.js";
import type { EntityRule } from "../directives/rules.js";
import { Recent } from "../operation/recent.js";
import { printReads, rewrite, type Denied } from "../operation/rewrite.js";
import type { Ruling } from "../operation/shape.js";
import type { Step } from "../operation/step.js";
import { messageOf } from "../supergraph/compose.js";
import type { Supergraph } from "../supergraph/supergraph.js";

type Plan = Promise<PlanNode | undefined>;

const KEPT_CHARACTERS = 4_000_000;
const MS_TO_PLAN = 10_000;

/** Turns the fetch of one of the planner's stand-in root fields into the `_entities` call that it stands for. */
function asEntityFetch(node: PlanNode, type: string): PlanNode {
  if (node.kind === "Sequence")
    return { ...node, nodes: node.nodes.map((each, index) => (index === 0 ? asEntityFetch(each, type) : each)) };
  if (node.kind !== "Fetch") throw new Error(`Bug: the plan for an entity begins with a ${node.kind} node.`);
  const [operation, ...fragments] = parse(node.operation).definitions;
  const [field] = (operation as OperationDefinitionNode).selectionSet.selections;
  if (field?.kind !== Kind.FIELD || !field.selectionSet)
    throw new Error("Bug: the plan for an entity lacks its field.");
  const call = `${field.name.value}:_entities(representations:$representations){...on ${type}${print(field.selectionSet)}}`;
  const text = [`query($representations:[_Any!]!){${call}}`, ...fragments.map(print)].join("\n");
  return { ...node, operation: text, variableUsages: ["representations"] };
}

/** The plans of one supergraph. They are made off the main thread, once for each operation and set of denials. */
export class Plans {
  private readonly kept = new Recent<Plan>(KEPT_CHARACTERS);

  constructor(
    private readonly supergraph: Supergraph,
    private readonly mostFields: number,
  ) {}

  /** `denials` tells this set of denials from the step's others. */
  forStep(step: Step, denied: Denied, denials: string): Plan {
    const id = `${step.id} ${denials}`;
    const known = this.kept.get(id);
    if (known) return known;
    const text = rewrite(this.supergraph, step, denied, this.mostFields);
    return this.keep(id, text === undefined ? Promise.resolve(undefined) : this.plan(text), text?.length ?? 0);
  }

  /** Its answer has the entities, in the order of the variable `representations`, under the rule's root field. */
  forEntity(rule: EntityRule, { reads }: Ruling): Plan {
    const field = certain(this.supergraph.entityFields.get(rule), "an entity's root field");
    const known = this.kept.get(field);
    if (known) return known;
    const text = `{${field}{__typename ${printReads(reads).join(" ")}}}`;
    const plan = this.plan(text).then((node) => node && asEntityFetch(node, rule.entity.name));
    return this.keep(field, plan, text.length);
  }

  private keep(id: string, plan: Plan, characters: number): Plan {
    plan.catch(() => {
      this.kept.forget(id);
    });
    return this.kept.keep(id, plan, id.length + characters + 500);
  }

  private async plan(text: string): Plan {
    try {
      // With no label and a percentage of 100, no progressive `@override` has begun.
      const { node } = await this.supergraph.planner.planAsync(
        text,
        null,
        new Set(),
        100,
        AbortSignal.timeout(MS_TO_PLAN),
      );
      return node;
    } catch (error) {
      throw codedError("QUERY_PLANNING_FAILED", `The operation could not be planned: ${messageOf(error)}`);
    }
  }
}
