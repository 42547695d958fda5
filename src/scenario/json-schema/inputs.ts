import {
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
  isRequiredInputField,
  type GraphQLInputField,
  type GraphQLInputObjectType,
  type GraphQLInputType,
} from "graphql";
import { certain, DURATION_PATTERN, INSTANT_PATTERN } from "../../model/index.js";
import { mapOf, meaningsOf, ofTypes, orNull, TEXT, type JsonSchema } from "./forms.js";

export const INSTANT: JsonSchema = { type: "string", pattern: INSTANT_PATTERN };

const SCALARS: Record<string, JsonSchema | undefined> = {
  ID: ofTypes(...TEXT),
  String: ofTypes(...TEXT),
  Boolean: { type: "boolean" },
  Int: { type: "integer" },
  Float: { type: "number" },
  DateTime: INSTANT,
  Duration: { type: "string", pattern: DURATION_PATTERN },
  Revision: { type: "string" },
  JSON: {},
};

/** What a GraphQL input type takes. The model may still refuse it, and a scenario may be there to show that. */
export function formOf(declared: GraphQLInputType): JsonSchema {
  const type = isNonNullType(declared) ? declared.ofType : declared;
  const whole = (schema: JsonSchema) => (isNonNullType(declared) ? schema : orNull(schema));
  if (isListType(type)) {
    // GraphQL takes one value for a list of one. Each keyword looks only at values of its own type, so they can be mixed.
    const items = formOf(type.ofType);
    if (items.enum) return { anyOf: [whole({ type: "array", items }), items] };
    return whole({ ...items, ...ofTypes("array", ...[items.type ?? []].flat()), items });
  }
  if (isInputObjectType(type)) return whole(formOfObject(type));
  if (!isEnumType(type)) return whole(certain(SCALARS[type.name], `the form of ${type.name}`));
  const schema = whole({ type: "string", enum: type.getValues().map(({ name }) => name) });
  return { ...schema, ...meaningsOf(type, schema.enum ?? []) };
}

export function formOfField({ description, defaultValue, type }: GraphQLInputField): JsonSchema {
  return {
    description: description ?? "",
    ...(defaultValue !== undefined && { default: defaultValue }),
    ...formOf(type),
  };
}

function formOfObject(type: GraphQLInputObjectType): JsonSchema {
  const fields = Object.values(type.getFields());
  return mapOf(
    Object.fromEntries(fields.map((field) => [field.name, formOfField(field)])),
    fields.filter(isRequiredInputField).map(({ name }) => name),
  );
}
