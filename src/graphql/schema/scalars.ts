import { GraphQLError, GraphQLScalarType, valueFromASTUntyped } from "graphql";
import { formatInstant, parseInstant } from "../../engine/index.js";

function invalid(message: string): never {
  throw new GraphQLError(message, { extensions: { code: "INVALID" } });
}

const text = (name: string) => (value: unknown) =>
  typeof value === "string" ? value : invalid(`A ${name} is written as a string.`);

/** Inputs stay text, which the model reads; records hold instants. */
export const DateTime = new GraphQLScalarType({
  name: "DateTime",
  description: "An instant in RFC 3339 with an offset, such as 2030-01-07T10:00:00+01:00. Answers are in UTC.",
  serialize: (instant) => formatInstant(instant as number),
  parseValue: (value) =>
    typeof value === "string" && parseInstant(value) !== undefined
      ? value
      : invalid("A DateTime is a date and time with an offset, such as 2030-01-07T09:00:00Z."),
});

export const Duration = new GraphQLScalarType({
  name: "Duration",
  description: "A length of time in ISO 8601, such as PT8H or P14D.",
  parseValue: text("Duration"),
});

export const Revision = new GraphQLScalarType({
  name: "Revision",
  description: "Names the tenant as one write left it. Pass it back as it is. It begins with a number that grows with each write; the rest may change.",
  parseValue: text("Revision"),
});

export const Json = new GraphQLScalarType({
  name: "JSON",
  description: "Any JSON value. Pass it as a variable if a key is not a GraphQL name.",
  parseValue: (value) => value,
  // The copy has ordinary prototypes, so that a literal is the same thing as a variable.
  parseLiteral: (literal, variables) => structuredClone(valueFromASTUntyped(literal, variables)),
});
