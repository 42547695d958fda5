import { assertInputObjectType, type GraphQLField, type GraphQLInputObjectType } from "graphql";
import { buildLocumSchema } from "../graphql/index.js";
import { certain } from "../model/index.js";

export type Field = GraphQLField<unknown, unknown>;

/** The mutations that a step can name: those that take an `input`. */
export function mutations(): Map<string, Field> {
  const fields = Object.entries(buildLocumSchema().getMutationType()?.getFields() ?? {});
  return new Map(fields.filter(([, field]) => argumentOf(field, "input")));
}

export function argumentOf(field: Field, name: string): Field["args"][number] | undefined {
  return field.args.find((argument) => argument.name === name);
}

export function checkField(): Field {
  return certain(buildLocumSchema().getQueryType()?.getFields().check, "the query check");
}

export function checkInput(): GraphQLInputObjectType {
  return assertInputObjectType(buildLocumSchema().getType("CheckInput"));
}
