import { Args, Ctx, Query, Resolver, type ClassType } from "type-graphql";
import type { Sequence, State } from "../../model/index.js";
import { Id } from "../catalogue/queries.js";
import type { Context } from "../request/context.js";
import type { View } from "../request/view.js";
import { connectionOf, pageOf, SearchArgs, type Page } from "../schema/paging.js";
import { UsageRule, usageRuleOf } from "../usage/rules.js";
import { AdminRule, adminRuleOf } from "./admin-rules.js";
import { Constraint, constraintOf } from "./constraints.js";
import { DelegationRule, delegationRuleOf } from "./delegation-rules.js";

interface Entries<R> {
  get(id: string): R | undefined;
  sequence(): Sequence<R>;
}

/** The two root fields of a section: one entry by its id, and a page of all. */
function queriesOf<R extends { readonly id: string }>(
  section: string,
  noun: string,
  type: ClassType,
  nodeOf: (record: R, view: View) => object,
  tableOf: (state: State) => Entries<R>,
): ClassType {
  const connection = connectionOf(`${type.name}Connection`, `${noun}s`, () => type);

  function tableIn({ snapshot, access }: View) {
    access.toPolicy(`Reading ${noun}s`);
    return tableOf(snapshot.state);
  }

  @Resolver()
  class SectionQueries {
    @Query(() => type, {
      name: section.slice(0, -1),
      description: `One ${noun}. Null if there is none of that id. It needs locum:read.`,
      nullable: true,
    })
    one(@Id(noun) id: string, @Ctx() { view }: Context): object | null {
      const found = tableIn(view).get(id.normalize("NFC"));
      return found ? nodeOf(found, view) : null;
    }

    @Query(() => connection, { name: section, description: `The tenant's ${noun}s. It needs locum:read.` })
    all(@Args(() => SearchArgs) page: SearchArgs, @Ctx() { view }: Context): Promise<Page<object>> {
      return pageOf(section, { among: tableIn(view).sequence() }, page, view, (record) => nodeOf(record, view));
    }
  }
  return SectionQueries;
}

export const ruleQueries = [
  queriesOf("delegationRules", "delegation rule", DelegationRule, delegationRuleOf, (state) => state.delegationRules),
  queriesOf("adminRules", "admin rule", AdminRule, adminRuleOf, (state) => state.adminRules),
  queriesOf("usageRules", "usage rule", UsageRule, usageRuleOf, (state) => state.usageRules),
  queriesOf("constraints", "constraint", Constraint, constraintOf, (state) => state.constraints),
];
