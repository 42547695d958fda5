import policySchema from "../../../schema/policy.schema.json";

/** The keywords that the editor reads for itself. */
export interface Shape {
  readonly description?: string;
  readonly default?: unknown;
  readonly type?: string | readonly string[];
  readonly enum?: readonly unknown[];
  readonly enumDescriptions?: readonly string[];
  readonly properties?: Readonly<Record<string, Shape>>;
  readonly additionalProperties?: Shape | boolean;
  readonly items?: Shape;
  readonly anyOf?: readonly Shape[];
}

export const POLICY_SCHEMA = policySchema as Shape;

const withAlternatives = (shape: Shape): Shape[] => [shape, ...(shape.anyOf ?? []).flatMap(withAlternatives)];

/** All that the value at these keys and list positions may be. */
export function shapesAt(path: readonly string[]): Shape[] {
  return path.reduce(
    (shapes, step) =>
      shapes.flatMap(({ properties = {}, additionalProperties, items }) => {
        const next = Object.hasOwn(properties, step) ? properties[step] : (items ?? additionalProperties);
        return typeof next === "object" ? withAlternatives(next) : [];
      }),
    [POLICY_SCHEMA],
  );
}

export const keysAt = (path: readonly string[]) =>
  shapesAt(path).flatMap(({ properties = {} }) => Object.entries(properties));
