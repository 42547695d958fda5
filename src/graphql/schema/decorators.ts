import "reflect-metadata";
import { createParameterDecorator, Field, registerEnumType } from "type-graphql";

/** The function by which a decorator names a GraphQL type, so that types can refer to each other. */
export type TypeOf = NonNullable<Parameters<typeof Field>[0]>;

/** A class with no methods only declares a GraphQL type, and any object with its fields will do as a value. */
export type Fields<Declared> = Pick<Declared, keyof Declared>;

/** A field or argument that is never null. */
export function Always(type: TypeOf, description: string): PropertyDecorator & MethodDecorator {
  return Field(type, { description });
}

/** A field or argument that may be null or left out. */
export function Maybe(type: TypeOf, description: string, defaultValue?: unknown): PropertyDecorator & MethodDecorator {
  return Field(type, { description, nullable: true, defaultValue });
}

/**
 * The argument `input`, as GraphQL coerced it. type-graphql would hand over class instances; the model and the log
 * want plain objects, in which a key that was left out is absent and a null is null.
 */
export function PlainInput(type: TypeOf, description: string): ReturnType<typeof createParameterDecorator> {
  return createParameterDecorator(({ args }): unknown => args.input, {
    arg: { name: "input", typeFunc: type, options: { description } },
  });
}

/** Typed by the model's own union, so a value that is added there without a description here does not compile. */
export function describedEnum<Value extends string>(
  name: string,
  description: string,
  meanings: Record<Value, string>,
): object {
  const entries = Object.entries<string>(meanings);
  const values = Object.fromEntries(entries.map(([value]) => [value, value]));
  const valuesConfig = Object.fromEntries(entries.map(([value, meaning]) => [value, { description: meaning }]));
  registerEnumType(values, { name, description, valuesConfig });
  return values;
}
