import type { PlanNode } from "@graphql-hive/router-query-planner";
import { certain } from "../../engine/index.js";
import { codedError } from "../../graphql/index.js";
import type { EntityRule } from "../directives/rules.js";
import { Recent } from "../operation/recent.js";
import { printReads, rewrite, type Apart, type Denied } from "../operation/rewrite.js";
import type { Ruling } from "../operation/shape.js";
import type { Step } from "../operation/step.js";
import { messageOf } from "../supergraph/compose.js";
import type { Supergraph } from "../supergraph/supergraph.js";
import { asEntityFetch, movedTo } from "./stand-ins.js";

type Plan = Promise<PlanNode | undefined>;

const KEPT_CHARACTERS = 4_000_000;
const MS_TO_PLAN = 10_000;
const MOST_APART = 100;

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
    if (text === undefined) return this.keep(id, Promise.resolve(undefined), 0);
    const plan = this.plan(text).catch((error: unknown) => this.planApart(step, denied, error));
    return this.keep(id, plan, text.length);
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

  /**
   * The planner fails on a `@requires` below a join, if what is required is back in the subgraph that the join came
   * from. Such a field can be planned from its own object, at the price of more calls.
   */
  private async planApart(step: Step, denied: Denied, error: unknown): Plan {
    const apart: Apart[] = [];
    const text = rewrite(this.supergraph, step, denied, this.mostFields, apart);
    if (text === undefined || apart.length === 0 || apart.length > MOST_APART) throw error;
    const nodes = [certain(await this.plan(text), "a plan")];
    for (const each of apart) nodes.push(movedTo(each, certain(await this.plan(each.text), "a plan")));
    return { kind: "Sequence", nodes };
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
