import type { GraphQLField, GraphQLObjectType } from "graphql";
import { certain, isObject } from "../../engine/index.js";
import type { Guard } from "../directives/guards.js";
import type { Judge } from "../directives/judge.js";
import type { Loan, Use } from "../directives/ledger.js";
import { needsNoObject, representationOf, type EntityRule } from "../directives/rules.js";
import type { Asked } from "../operation/asked.js";
import { rulingOf } from "../operation/shape.js";
import type { Step } from "../operation/step.js";
import type { Supergraph } from "../supergraph/supergraph.js";
import { factsOf } from "./facts.js";
import type { Data } from "./fetched.js";
import { runPlan, type Send } from "./plan.js";
import type { Plans } from "./plans.js";

export interface Deciding {
  readonly supergraph: Supergraph;
  readonly plans: Plans;
  readonly values: Readonly<Data>;
  readonly send: Send;
}

/** The facts of the entities that rules name, by the field that names them. Undefined where there are none. */
export type Entities = ReadonlyMap<EntityRule, ReadonlyMap<Asked, Data | undefined>>;

function argumentsOf({ given }: Asked, field: GraphQLField<unknown, unknown>, values: Readonly<Data>): Data {
  return Object.fromEntries(
    field.args.map(({ name, defaultValue }) => {
      const lifted = given.find(({ definition }) => definition.name === name);
      const value = lifted && values[lifted.variable];
      return [name, value === undefined ? defaultValue : value];
    }),
  );
}

/** One call for each rule, however many fields come under it. A field that is denied anyway costs none. */
export async function fetchEntities(
  step: Step,
  judge: Judge,
  { supergraph, plans, values, send }: Deciding,
): Promise<Entities> {
  const wanted = new Map<EntityRule, Map<Asked, Data>>();
  for (const asked of judge.hasUser ? step.guardedFields : []) {
    for (const { guard, field } of asked.guards) {
      if (guard.onEntities.size === 0 || !judge.meetsAll(guard.requirements)) continue;
      for (const rule of guard.onEntities) {
        const representation = representationOf(rule, argumentsOf(asked, field, values));
        if (representation) wanted.set(rule, (wanted.get(rule) ?? new Map<Asked, Data>()).set(asked, representation));
      }
    }
  }
  const found = [...wanted].map(async ([rule, representations]) => {
    const ruling = certain(rulingOf(rule.entity, rule.rules), "an entity's rule");
    const plan = await plans.forEntity(rule, ruling);
    const fetched = await runPlan(supergraph.whole, plan, { representations: [...representations.values()] }, send);
    const list = fetched.root[supergraph.entityFields.get(rule) ?? ""];
    const entities: unknown[] = Array.isArray(list) && list.length === representations.size ? list : [];
    const facts = [...representations.keys()].map((asked, index) => {
      const entity = entities[index];
      return [asked, isObject(entity) ? factsOf(fetched, entity, ruling) : undefined] as const;
    });
    return [rule, new Map(facts)] as const;
  });
  return new Map(await Promise.all(found));
}

/** False if no object could pass: a rule that reads nothing of one need not wait for it. */
function mayPass(judge: Judge, { requirements, onObject }: Guard): boolean {
  if (!judge.meetsAll(requirements)) return false;
  for (const rule of onObject) {
    if (!judge.hasUser) return false;
    if (needsNoObject(rule) && !judge.mayAllow(rule)) return false;
  }
  return true;
}

export interface Denials {
  readonly denied: ReadonlySet<Asked | GraphQLObjectType>;
  /** Tells this set from the step's others. */
  readonly id: string;
  readonly loan: Loan | undefined;
  /** What must be booked before each field that has passed is let through. */
  readonly uses: ReadonlyMap<Asked, readonly Use[]>;
}

/** All that can be denied before a subgraph is asked. */
export function denialsOf(step: Step, judge: Judge, values: Readonly<Data>, entities: Entities | undefined): Denials {
  const denied = new Set<Asked | GraphQLObjectType>();
  let id = "";
  // Only the root field says for whom a mutation is made.
  let loan: Loan | undefined;
  const uses = new Map<Asked, readonly Use[]>();
  step.guardedFields.forEach((asked, index) => {
    const passes = () =>
      asked.guards.every(({ guard, field }) => {
        if (!mayPass(judge, guard)) return false;
        if (guard.onArguments.size > 0 && !judge.allowsAll(guard.onArguments, argumentsOf(asked, field, values)))
          return false;
        for (const rule of guard.onEntities)
          if (!judge.allowsAll(rule.rules, entities?.get(rule)?.get(asked))) return false;
        return true;
      });
    const grounds = judge.weigh(passes);
    if (asked === step.fields[0]) loan = grounds?.loan;
    if (grounds?.uses.length) uses.set(asked, grounds.uses);
    if (grounds) return;
    denied.add(asked);
    id += `f${index}`;
  });
  step.guardedTypes.forEach(({ type, guard }, index) => {
    if (mayPass(judge, guard)) return;
    denied.add(type);
    id += `t${index}`;
  });
  return { denied, id, loan, uses };
}
