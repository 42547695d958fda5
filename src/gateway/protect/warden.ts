import {
  getNullableType,
  GraphQLError,
  isListType,
  isNonNullType,
  OperationTypeNode,
  responsePathAsArray,
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type GraphQLOutputType,
} from "graphql";
import type { Tenant } from "../../engine/index.js";
import { isCall, type Guard, type Guards } from "../directives/guards.js";
import { DENIED, type Judge } from "../directives/judge.js";
import { Ledger, type Place, type Use } from "../directives/ledger.js";
import { representationOf, type EntityRule } from "../directives/rules.js";
import { factsOf, itemsOf, siblingOf, typeOf, type Call } from "./facts.js";

const WITHHELD = Symbol("withheld");

const denial = () => new GraphQLError(DENIED.message, { extensions: { code: DENIED.code } });

export type FindEntity = (rule: EntityRule, representation: Record<string, unknown>, call: Call) => unknown;

/** What has been booked under one root field. */
interface Account {
  readonly ledger: Ledger;
  /** From before the first booking, which may take the last of an allowance. */
  readonly judge: Judge;
}

function rootOf({ info }: Call): object {
  let { path } = info;
  while (path.prev) path = path.prev;
  return path;
}

/** Where the uses fall due that were decided without an object. All but calls share their root's. */
function placeOf(guard: Guard, { info: { path, fieldNodes, operation } }: Call): Place {
  const hasArguments = (fieldNodes[0]?.arguments?.length ?? 0) > 0;
  if (!path.prev || !isCall(guard, hasArguments, operation.operation === OperationTypeNode.MUTATION))
    return { holder: null, label: "", isCall: !path.prev };
  const trail = responsePathAsArray(path).filter((key) => typeof key === "string");
  return { holder: null, label: trail.join(" "), isCall: true };
}

/**
 * Enforces the guards around resolvers. Each decision is made after its facts have come, so never on stale rights; but
 * below a root field that has booked a use, all are made on the rights that it was booked on.
 */
export class Warden {
  private readonly accounts = new WeakMap<object, Account>();

  constructor(
    private readonly guards: Guards,
    private readonly tenant: Tenant,
    private readonly freshJudge: (context: unknown) => Judge,
    private readonly findEntity: FindEntity,
  ) {}

  /** Throws unless the field may be answered. If its own resolver must not run, it gives what stands in. */
  async admit(
    guard: Guard,
    parent: GraphQLObjectType,
    source: unknown,
    given: unknown,
    call: Call,
  ): Promise<{ value: unknown } | undefined> {
    const { requirements, onArguments, onObject, onEntities } = guard;
    const passesUnseen = (judge: Judge) => judge.meetsAll(requirements) && judge.allowsAll(onArguments, given);
    let judge = this.judgeOf(call);
    const unseen = judge.weigh(() => passesUnseen(judge));
    if (!unseen) throw denial();
    const facts = onObject.size > 0 ? await factsOf(source, parent, onObject, call) : {};
    const entities = new Map<EntityRule, unknown>();
    for (const rule of onEntities)
      entities.set(
        rule,
        judge.hasUser ? await this.factsOfEntity(rule, given, call).catch(() => undefined) : undefined,
      );
    if (onObject.size + onEntities.size > 0) judge = this.judgeOf(call);
    const ofEntities = judge.weigh(() => [...entities].every(([{ rules }, each]) => judge.allowsAll(rules, each)));
    const ofObject = judge.weigh(() => judge.allowsAll(onObject, facts));
    if (!ofEntities || !ofObject) throw denial();

    const { blur } = ofObject;
    const { path, returnType } = call.info;
    if (blur && blur.sibling === undefined) {
      if (isNonNullType(returnType)) throw denial();
      return { value: null };
    }
    const isBooked =
      (await this.book([...unseen.uses, ...ofEntities.uses], placeOf(guard, call), judge, call)) &&
      (await this.book(ofObject.uses, { holder: path, label: "" }, judge, call));
    if (!isBooked) throw denial();
    return blur?.sibling === undefined ? undefined : { value: siblingOf(source, parent, blur.sibling, call) };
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

  private judgeOf(call: Call): Judge {
    return this.accounts.get(rootOf(call))?.judge ?? this.freshJudge(call.context);
  }

  private book(uses: readonly Use[], place: Place, judge: Judge, call: Call) {
    if (uses.length === 0) return true;
    const account = this.accounts.get(rootOf(call)) ?? { ledger: new Ledger(this.tenant), judge };
    this.accounts.set(rootOf(call), account);
    return account.ledger.book(uses, place).then(Boolean);
  }

  private async allowsObject({ onObject }: Guard, type: GraphQLObjectType, object: unknown, call: Call) {
    if (onObject.size === 0) return true;
    const facts = await factsOf(object, type, onObject, call);
    const judge = this.judgeOf(call);
    const uses = judge.weigh(() => judge.allowsAll(onObject, facts))?.uses;
    return uses !== undefined && this.book(uses, { holder: {}, label: "" }, judge, call);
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
      this.judgeOf(call).meetsAll(guard.requirements) && (await this.allowsObject(guard, concrete, value, call));
    return isAllowed ? value : WITHHELD;
  }
}
