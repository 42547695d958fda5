import {
  defaultFieldResolver,
  getNullableType,
  isListType,
  isObjectType,
  type FieldNode,
  type GraphQLField,
  type GraphQLResolveInfo,
  type GraphQLSchema,
} from "graphql";
import { apiNameOf } from "../federation/names.js";
import { exceeded, type QueryLimits } from "./limits.js";

const TIMES_THE_COST = 10;

/**
 * The length of a list without pages is not known until it is read, and nesting such lists multiplies them
 * (`juniors { seniors { juniors ...`). So they are paid for as they are found, before their entries are resolved.
 */
export class AnswerBudget {
  /** What one entry of each list costs, as the operation was measured. */
  entryCosts: ReadonlyMap<FieldNode, number> = new Map();
  private spent = 0;

  constructor(private readonly limits: QueryLimits) {}

  spend(entries: number, { fieldNodes, operation }: GraphQLResolveInfo): void {
    for (const node of fieldNodes) this.spent += entries * (this.entryCosts.get(node) ?? 1);
    const most = TIMES_THE_COST * this.limits.queryCost;
    if (this.spent <= most) return;
    const writes = (operation.operation as string) === "mutation" ? " Writes that were made stand." : "";
    throw exceeded(`The answer is over the limit of ${most} values. Ask for smaller pages or fewer lists.${writes}`);
  }
}

/** The fields that answer each entry of a list that they are given, with the argument that holds it. */
export const BATCHES = new Map([
  ["Query.checkAll", "inputs"],
  ["_entities", "representations"],
]);

export function hasNoPages(field: GraphQLField<unknown, unknown>): boolean {
  return isListType(getNullableType(field.type)) && field.name !== "nodes" && !BATCHES.has(apiNameOf(field));
}

export function meterLists(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || type.name.startsWith("__")) continue;
    for (const field of Object.values(type.getFields()).filter(hasNoPages)) {
      const resolve = field.resolve ?? defaultFieldResolver;
      field.resolve = (source, args, context: { budget: AnswerBudget }, info) => {
        const paid = (list: unknown) => {
          if (Array.isArray(list)) context.budget.spend(list.length, info);
          return list;
        };
        const list = resolve(source, args, context, info);
        return list instanceof Promise ? list.then(paid) : paid(list);
      };
    }
  }
}
