import {
  assertInputObjectType,
  getNamedType,
  GraphQLInputObjectType,
  isInputObjectType,
  type GraphQLInputType,
} from "graphql";
import { z } from "zod";
import { buildLocumSchema } from "../../graphql/index.js";
import { certain, MODEL_LIMITS, sectionReaders, settingShapes, type SECTIONS } from "../../model/index.js";
import { mapOf, meaningsOf, ofTypes, orNull, TEXT, type JsonSchema } from "./forms.js";

/** The name of a GraphQL input or, for a section that has none, those of the inputs that some of its keys take. */
type Declared = string | Readonly<Record<string, string>> | null;

/** What each section is for, and the GraphQL input whose fields describe the keys of its entries. */
const SECTION_HELP: Record<(typeof SECTIONS)[number], readonly [description: string, input: Declared]> = {
  permissions: ["The things that may be done, such as invoice:approve.", "PutPermissionInput"],
  abilities: ["Permissions that belong together, and are delegated all or none.", "PutAbilityInput"],
  roles: ["Jobs. Each has its own permissions and abilities, and all that its juniors have.", "PutRoleInput"],
  users: ["People, services and software agents. A key that is left out stays as it was.", "PutUserInput"],
  groups: ["Sets of users and of other groups. A key that is left out stays as it was.", "PutGroupInput"],
  assignments: ["Roles that are given with a scope, a time or a condition.", "AssignInput"],
  delegationRules: [
    "Who may lend what, to whom and how. Without a rule nothing can be lent.",
    "PutDelegationRuleInput",
  ],
  constraints: ["What must always hold, such as a separation of duties.", "PutConstraintInput"],
  adminRules: ["The powers of administrators who lack locum:admin.", "PutAdminRuleInput"],
  resources: ["Facts about resources, by their paths, such as eu/berlin/17.", null],
  templates: ["Delegation requests without a recipient, for `delegate` to start from.", "DelegateInput"],
  purposes: ["The reasons for which data may be used, and how each is fulfilled.", { by: "HolderInput" }],
  usageRules: ["What each use of a permission must meet, and which attributes it updates.", null],
  disclosures: ["For what purpose, to whom and how exactly a permission may be used.", { to: "PrerequisiteInput" }],
};

/** zod writes "or null" as a choice of two, for which an editor would report each mistake twice. */
function withoutChoice({ anyOf, ...rest }: JsonSchema): JsonSchema {
  if (!anyOf) return rest;
  const [only, ...others] = anyOf.filter(({ type }) => type !== "null");
  if (!only || others.length > 0) return { ...rest, anyOf };
  return orNull({ ...withoutChoice(only), ...rest });
}

/** Gives a validator's schema the words and defaults of the GraphQL input that takes the same. */
function described(given: JsonSchema, declared: GraphQLInputType | undefined): JsonSchema {
  const schema = withoutChoice(given);
  const type = declared && getNamedType(declared);
  const types = [schema.type ?? []].flat();
  if (schema.enum && declared) return { ...schema, ...meaningsOf(declared, schema.enum) };
  if (types.includes("string") && schema.pattern === undefined && !schema.properties)
    return { ...schema, ...ofTypes(...new Set([...TEXT, ...types])) };
  if (schema.items) return { ...schema, items: described(schema.items as JsonSchema, declared) };
  if (!schema.properties) return schema;
  const fields = isInputObjectType(type) ? type.getFields() : {};
  const properties = Object.entries(schema.properties).map(([key, property]) => {
    const { description, defaultValue, type: inner } = fields[key] ?? {};
    const help = { ...(description && { description }), ...(defaultValue !== undefined && { default: defaultValue }) };
    return [key, { ...help, ...described(property as JsonSchema, inner) }] as const;
  });
  return { ...schema, properties: Object.fromEntries(properties) };
}

function inputOf(declared: NonNullable<Declared>): GraphQLInputObjectType {
  if (typeof declared === "string")
    return assertInputObjectType(certain(buildLocumSchema().getType(declared), declared));
  const fields = Object.entries(declared).map(([key, input]) => [key, { type: inputOf(input) }] as const);
  return new GraphQLInputObjectType({ name: "Entry", fields: Object.fromEntries(fields) });
}

function converted(validator: z.ZodType): JsonSchema {
  const { $schema, ...schema } = z.toJSONSchema(validator, { target: "draft-7", io: "input", unrepresentable: "any" });
  return schema;
}

/** The form of a policy. What its names refer to, its expressions and its limits are for `locum validate` to judge. */
export function policyForm(): JsonSchema {
  const sections = sectionReaders(MODEL_LIMITS).map(({ section, id, schema }) => {
    const [description, input] = SECTION_HELP[section];
    const declared = input === null ? undefined : inputOf(input);
    const entries = {
      propertyNames: converted(id),
      additionalProperties: orNull(described(converted(schema), declared)),
    };
    return [section, { description, type: "object", ...entries }] as const;
  });
  const settings = Object.entries(settingShapes(MODEL_LIMITS)).map(
    ([key, shape]) => [key, described(converted(shape), undefined)] as const,
  );
  const keys = Object.fromEntries<JsonSchema>([...sections, ...settings]);
  return mapOf({
    locum: { description: "The version of the format.", const: 1 },
    ...keys,
  });
}
