import { MODEL_LIMITS } from "../../model/index.js";

/** The most items that CEL takes in a list. */
const LONGEST_LIST = 1000;

/** Text as a CEL literal. */
export const literal = (text: string): string => JSON.stringify(text);

/** An expression that is true if `term` is one of `values`. Undefined if that is too long for a policy. */
export function oneOf(term: string, values: Iterable<string>): string | undefined {
  const list = [...values].sort().map(literal);
  if (list.length > LONGEST_LIST) return undefined;
  return fitting(list.length === 1 ? `${term} == ${list.join()}` : `${term} in [${list.join(", ")}]`);
}

export function fitting(expression: string): string | undefined {
  return expression.length > MODEL_LIMITS.expressionLength ? undefined : expression;
}
