import { type ASTNode, parse } from "@marcbachmann/cel-js";

/** What a request's field is compared with: a field of the rule, by its position, or text. */
export type Operand = number | string;

export type Test =
  /** `by` is `==`, `!=` or the name of a matching function. */
  | { kind: "compare"; field: number; by: string; operand: Operand }
  | { kind: "link"; field: number; links: string; operand: Operand; domainField: number | undefined }
  /** Of the rule alone, such as `p.act == "*"`. */
  | { kind: "rule"; operand: number; value: string; equal: boolean }
  | { kind: "unknown"; text: string };

export interface Definitions {
  request: string[];
  rule: string[];
  /** How many fields each kind of link has. */
  links: Map<string, number>;
}

const MOST_ALTERNATIVES = 64;

/**
 * A matcher as alternatives, each a list of tests that must all pass; or why it cannot be read. What is understood
 * of Casbin's expressions is also CEL, so that parser reads them.
 */
export function readMatcher(written: string, definitions: Definitions): Test[][] | string {
  // Casbin writes a list in round brackets.
  const text = written.replace(/(\sin\s*)\(([^()]*)\)/g, "$1[$2]");
  const alternatives = (node: ASTNode): Test[][] => {
    const source = text.slice(node.start, node.end);
    let found: Test[][];
    if (node.op === "||") found = node.args.flatMap(alternatives);
    else if (node.op === "&&") {
      const right = alternatives(node.args[1]);
      found = alternatives(node.args[0]).flatMap((tests) => right.map((more) => [...tests, ...more]));
    } else if (node.op === "in" && node.args[1].op === "list") {
      if (bindsEitherWay(text, node))
        throw new SyntaxError(`Casbin's ports disagree on how far "in" reaches in it; write that test with == and ||`);
      const [left, list] = node.args;
      found = list.args.map((item) => [comparison("==", left, item, definitions) ?? { kind: "unknown", text: source }]);
    } else found = [[testOf(node, definitions) ?? { kind: "unknown", text: source }]];
    if (found.length > MOST_ALTERNATIVES) throw new RangeError(`it has more than ${MOST_ALTERNATIVES} alternatives`);
    return found;
  };
  try {
    return alternatives(parse(text).ast);
  } catch (error) {
    return (error as Error).message.split("\n")[0] ?? "";
  }
}

/** In node-casbin `in` binds as loosely as `||`, so it swallows an earlier alternative, and its list a later `&&`. */
function bindsEitherWay(matcher: string, { start, end }: ASTNode): boolean {
  if (/^\s*&&/.test(matcher.slice(end))) return true;
  let depth = 0;
  const marks = matcher.slice(0, start).match(/"[^"]*"|'[^']*'|[()]|\|\|/g) ?? [];
  for (const mark of marks.toReversed()) {
    if (mark === "||" && depth === 0) return true;
    if (mark === ")") depth++;
    if (mark === "(" && depth-- === 0) break;
  }
  return false;
}

function testOf(node: ASTNode, definitions: Definitions): Test | undefined {
  if (node.op === "==" || node.op === "!=") return comparison(node.op, ...node.args, definitions);
  if (node.op !== "call") return undefined;
  const [name, args] = node.args;
  const [first, second, third] = args;
  const field = fieldOf(first, "r", definitions.request);
  const operand = operandOf(second, definitions);
  if (field === undefined || operand === undefined || args.length !== (definitions.links.get(name) ?? 2))
    return undefined;
  if (!definitions.links.has(name)) return { kind: "compare", field, by: name, operand };
  const domainField = fieldOf(third, "r", definitions.request);
  return args.length > 3 || (third && domainField === undefined)
    ? undefined
    : { kind: "link", field, links: name, operand, domainField };
}

function comparison(op: "==" | "!=", a: ASTNode, b: ASTNode, definitions: Definitions): Test | undefined {
  for (const [left, right] of [
    [a, b],
    [b, a],
  ]) {
    const operand = operandOf(right, definitions);
    const field = fieldOf(left, "r", definitions.request);
    if (field !== undefined && operand !== undefined) return { kind: "compare", field, by: op, operand };
    const own = fieldOf(left, "p", definitions.rule);
    if (own !== undefined && typeof operand === "string")
      return { kind: "rule", operand: own, value: operand, equal: op === "==" };
  }
  return undefined;
}

function operandOf(node: ASTNode | undefined, { rule }: Definitions): Operand | undefined {
  return node?.op === "value" && typeof node.args === "string" ? node.args : fieldOf(node, "p", rule);
}

/** Casbin takes `r_sub` for `r.sub`. */
function fieldOf(node: ASTNode | undefined, owner: string, fields: string[]): number | undefined {
  let name: string | undefined;
  if (node?.op === "id") name = node.args;
  else if (node?.op === "." && node.args[0].op === "id") name = `${node.args[0].args}_${node.args[1]}`;
  const index = fields.findIndex((field) => `${owner}_${field}` === name);
  return index < 0 ? undefined : index;
}
