import { isEnumType, type GraphQLInputType, getNamedType } from "graphql";
import type { z } from "zod";

export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** The latest that editors all understand. */
export const DRAFT = "http://json-schema.org/draft-07/schema#";

/** A file's reader gives back its spelling to text that YAML has taken for something else, such as the id 007. */
export const TEXT = ["string", "number", "boolean"];

export const ofTypes = (...types: string[]) => ({ type: types.length === 1 ? types[0] : types }) as JsonSchema;

export function orNull(schema: JsonSchema): JsonSchema {
  if (schema.type === undefined) return schema;
  const values = schema.enum && { enum: [...schema.enum, null] };
  return { ...schema, ...ofTypes(...new Set([schema.type, "null"].flat())), ...values };
}

export function mapOf(properties: Record<string, JsonSchema>, required: string[] = []): JsonSchema {
  return { type: "object", properties, ...(required.length > 0 && { required }), additionalProperties: false };
}

/** What each value means, under the keyword that editors show beside a completion. */
export function meaningsOf(declared: GraphQLInputType, values: readonly unknown[]): JsonSchema {
  const type = getNamedType(declared);
  if (!isEnumType(type)) return {};
  return { enumDescriptions: values.map((value) => type.getValue(String(value))?.description ?? "As if left out.") };
}
