import {
  getNullableType,
  GraphQLError,
  isListType,
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type GraphQLOutputType,
} from "graphql";
import type { Guard, Guards } from "../directives/guards.js";
import { DENIED, type Judge } from "../directives/judge.js";
import { representationOf, type EntityRule } from "../directives/rules.js";
import { factsOf, itemsOf, typeOf, type Call } from "./facts.js";

const WITHHELD = Symbol("withheld");

const denial = () => new GraphQLError(DENIED.message, { extensions: { code: DENIED.code } });

export type FindEntity = (rule: EntityRule, representation: Record<string, unknown>, call: Call) => unknown;

/** Enforces the guards around resolvers. Each decision is made after its facts have come, so never on stale rights. */
export class Warden {
  constructor(
    private readonly guards: Guards,
    private readonly judgeOf: (context: unknown) => Judge,
    private readonly findEntity: FindEntity,
  ) {}

  /** Throws unless the field may run. */
  async admit(guard: Guard, parent: GraphQLObjectType, source: unknown, given: unknown, call: Call): Promise<void> {
    const judge = this.judgeOf(call.context);
    if (!judge.meetsAll(guard.requirements) || !judge.allowsAll(guard.onArguments, given)) throw denial();
    if (!(await this.allowsObject(guard, parent, source, call))) throw denial();
    for (const rule of guard.onEntities) {
      const facts = judge.hasUser ? await this.factsOfEntity(rule, given, call).catch(() => undefined) : undefined;
      if (!this.judgeOf(call.context).allowsAll(rule.rules, facts)) throw denial();
    }
  }

  /** A resolver's value without the objects that are denied. Throws if it is one itself. */
  async sift(value: unknown, type: GraphQLOutputType, call: Call): Promise<unknown> {
    const sifted = await this.sifted(value, type, call);
    if (sifted === WITHHELD) throw denial();
    return sifted;
  }

  private async factsOfEntity(rule: EntityRule, given: unknown, call: Call): Promise<unknown> {
    const representation = representationOf(rule, given);
    const entity = representation && (await this.findEntity(rule, representation, call));
    return entity && !(entity instanceof Error) ? factsOf(entity, rule.entity, rule.rules, call) : undefined;
  }

  private async allowsObject(
    { onObject }: Guard,
    type: GraphQLObjectType,
    object: unknown,
    call: Call,
  ): Promise<boolean> {
    if (onObject.size === 0) return true;
    const facts = await factsOf(object, type, onObject, call);
    return this.judgeOf(call.context).allowsAll(onObject, facts);
  }

  private async sifted(promised: unknown, given: GraphQLOutputType, call: Call): Promise<unknown> {
    const value: unknown = await promised;
    if (value === undefined || value === null || value instanceof Error) return value;
    const type = getNullableType(given);
    if (isListType(type)) {
      const asItem = (error: unknown) => (error instanceof Error ? error : new Error(String(error)));
      const items = await Promise.all(
        (await itemsOf(value)).map((each) => this.sifted(each, type.ofType, call).catch(asItem)),
      );
      // A router matches entities with its representations by position.
      if (call.info.fieldName === "_entities") return items.map((each) => (each === WITHHELD ? denial() : each));
      return items.filter((each) => each !== WITHHELD);
    }
    const concrete = await typeOf(value, type as GraphQLCompositeType, call);
    if (!concrete) return WITHHELD;
    const guard = this.guards.get(concrete.name);
    if (!guard) return value;
    const isAllowed =
      this.judgeOf(call.context).meetsAll(guard.requirements) &&
      (await this.allowsObject(guard, concrete, value, call));
    return isAllowed ? value : WITHHELD;
  }
}
