import type { ASTNode } from "@marcbachmann/cel-js";
import { certain } from "../errors.js";
import type { Path } from "./evaluation.js";
import { SHAPES } from "./variables.js";

/**
 * An expression as a tree that can be rebuilt, which the library's cannot.
 *
 * | `op`                 | `name`             | `args`                             |
 * | -------------------- | ------------------ | ---------------------------------- |
 * | value                |                    |                                    |
 * | id, local            | the name           |                                    |
 * | field, has           | the field          | its owner                          |
 * | call, method         | the function       | the receiver, if any, and the rest |
 * | loop                 | such as `exists`   | a local, the range, the bodies     |
 * | bind                 |                    | a local, its value, the body       |
 * | map                  |                    | keys and values in turn            |
 * | list, or an operator |                    | any number for `&&` and `\|\|`     |
 */
export interface Term {
  readonly op: string;
  readonly name: string;
  readonly args: readonly Term[];
  readonly value?: unknown;
}

export const term = (op: string, args: readonly Term[], name = ""): Term => ({ op, name, args });
export const known = (value: unknown): Term => ({ op: "value", name: "", args: [], value });
export const argument = ({ args }: Term, index: number): Term => certain(args[index], "an operand");

export const TRUE = known(true);
export const FALSE = known(false);
/** CEL has no literal for an error, so this is one that every implementation makes. */
export const FAILS = term("call", [term("/", [known(1n), known(0n)])], "dyn");

export const LOOPS = new Set(["all", "exists", "exists_one", "map", "filter"]);
export const ORDERINGS = new Set(["<", "<=", ">", ">="]);

/** Each local gets a name that hides no other, so that a term can be moved without being captured. */
export function termOf(node: ASTNode, locals: ReadonlyMap<string, string> = new Map(), taken: string[] = []): Term {
  const inner = (each: ASTNode) => termOf(each, locals, taken);
  switch (node.op) {
    case "value":
      return known(node.args);
    case "id":
      return term(locals.has(node.args) ? "local" : "id", [], locals.get(node.args) ?? node.args);
    case ".":
    case ".?":
      return term("field", [inner(node.args[0])], node.args[1]);
    case "[]":
      return indexed(inner(node.args[0]), inner(node.args[1]));
    case "!_":
    case "-_":
      return term(node.op, [inner(node.args)]);
    case "map":
      return term("map", node.args.flat().map(inner));
    case "&&":
    case "||": {
      const operands: ASTNode[] = [];
      let left: ASTNode = node;
      for (; left.op === node.op; left = left.args[0]) operands.push(left.args[1]);
      return term(node.op, [left, ...operands.reverse()].map(inner));
    }
    case "call": {
      const [name, args] = [node.args[0], node.args[1].map(inner)];
      return name === "has" && args[0]?.op === "field" ? { ...args[0], op: "has" } : term("call", args, name);
    }
    case "rcall": {
      const [name, receiver, [first, ...rest]] = node.args;
      if (first?.op !== "id" || !(LOOPS.has(name) || name === "bind")) {
        return term("method", [receiver, ...node.args[2]].map(inner), name);
      }
      let local = first.args;
      while (Object.hasOwn(SHAPES.decision, local) || taken.includes(local)) local += "_";
      const body = (each: ASTNode) => termOf(each, new Map(locals).set(first.args, local), [...taken, local]);
      const variable = term("local", [], local);
      return name === "bind"
        ? term("bind", [variable, ...rest.slice(0, 1).map(inner), ...rest.slice(1).map(body)])
        : term("loop", [variable, inner(receiver), ...rest.map(body)], name);
    }
    default:
      return term(node.op, node.args.map(inner));
  }
}

export function indexed(owner: Term, key: Term): Term {
  return typeof key.value === "string" ? term("field", [owner], key.value) : term("[]", [owner, key]);
}

/** The variable and fields that a term reads or, with `has`, looks for, if it does nothing else. */
export function pathIn({ op, name, args: [owner] }: Term): Path | undefined {
  if (op === "id") return Object.hasOwn(SHAPES.decision, name) ? [name] : undefined;
  const above = owner && owner.op !== "has" && (op === "field" || op === "has") ? pathIn(owner) : undefined;
  return above && [...above, name];
}

export function pathsIn(whole: Term): Path[] {
  const path = pathIn(whole);
  return path ? [path] : whole.args.flatMap(pathsIn);
}

export function substitute(whole: Term, local: string, value: Term): Term {
  if (whole.op === "local") return whole.name === local ? value : whole;
  return whole.args.length === 0 ? whole : { ...whole, args: whole.args.map((arg) => substitute(arg, local, value)) };
}
