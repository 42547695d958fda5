import { BUDGET, type Path } from "./evaluation.js";
import { literalOf, print } from "./print.js";
import { runPart } from "./residue.js";
import {
  argument,
  FAILS,
  FALSE,
  indexed,
  known,
  ORDERINGS,
  pathIn,
  substitute,
  term,
  TRUE,
  type Term,
} from "./term.js";

/**
 * What is wanted of a term: whether it is true, whether it is false, or its very value. In the first two a failure can
 * be written as the answer that is not wanted, since no `&&`, `||` or `!` above it can tell the difference.
 */
type Wanted = boolean | "value";

/** Loops over known lists are written out, so that only what the body reads of each item is told. */
const MOST_ITEMS = 64;
const MOST_TURNS = 512;

const TEXT_TESTS = new Set(["startsWith", "endsWith", "contains", "matches"]);
const ARITHMETIC = new Set(["+", "-", "*", "/", "%"]);

/**
 * Partial evaluation. The result reads only the paths that are not known, and is true exactly when the condition is.
 * Each largest part that is known is run whole, by the evaluator that checks use, so only its result is written.
 */
export function fill(condition: Term, variables: object, isKnown: (path: Path) => boolean): Term {
  const filling = new Filling(variables, isKnown);
  const filled = filling.fill(condition, true);
  return filling.budget < 0 ? FALSE : filled;
}

/** Of operands of which only truth, or only falsehood, is wanted. */
export function junction(op: "&&" | "||", operands: readonly Term[]): Term {
  const decisive = op === "||";
  const flat = operands.flatMap((each) => (each.op === op ? each.args : each));
  if (flat.some(({ value }) => value === decisive)) return known(decisive);
  const open = flat.filter(({ value }) => value !== !decisive);
  const distinct = open.length > 1 ? [...new Map(open.map((each) => [print(each), each])).values()] : open;
  return distinct.length > 1 ? term(op, distinct) : (distinct[0] ?? known(!decisive));
}

/** What `in` and loops go through. A map gives its keys, and so its values are not told. */
function rangeOf({ value }: Term): unknown[] | undefined {
  return value instanceof Map ? [...(value.keys() as Iterable<unknown>)] : Array.isArray(value) ? value : undefined;
}

/** Whether a known operand is of a type that the operation takes with no other. */
function isMisfit({ op, name }: Term, operand: Term, index: number): boolean {
  if (operand.op !== "value") return false;
  const { value } = operand;
  if (ORDERINGS.has(op)) return value === null || rangeOf(operand) !== undefined;
  if (ARITHMETIC.has(op)) return value === null || typeof value === "boolean" || value instanceof Map;
  if (op === "in") return index === 1 && rangeOf(operand) === undefined;
  return op === "method" && TEXT_TESTS.has(name) && typeof value !== "string";
}

const isJson = (operand: Term): boolean =>
  (operand.op === "field" || operand.op === "[]") && (pathIn(operand)?.[1] === "attrs" || isJson(argument(operand, 0)));

/** Whether it is computed from JSON, and so is a double if it is a number at all. */
const isComputed = ({ op, args }: Term): boolean =>
  (ARITHMETIC.has(op) || op === "-_") && args.some((each) => isJson(each) || isComputed(each));

/** Checks take an int that meets a double for a double. Other implementations of CEL fail, so it is written as one. */
function withDoubles(operation: Term): Term {
  const { op, args } = operation;
  const meetsDouble = op === "==" || op === "!=" ? args.some(isComputed) : isComputed(operation);
  const widened = (each: Term) =>
    typeof each.value === "bigint" && Number.isSafeInteger(Number(each.value)) ? known(Number(each.value)) : each;
  return meetsDouble ? { ...operation, args: args.map(widened) } : operation;
}

class Filling {
  budget = BUDGET;
  #turns = 0;
  readonly #results = new Map<string, Term | undefined>();

  constructor(
    private readonly variables: object,
    private readonly isKnown: (path: Path) => boolean,
  ) {}

  fill(whole: Term, wanted: Wanted): Term {
    let filled = this.#run(whole);
    if (!filled) {
      const rebuilt = pathIn(whole) ? whole : this.#rebuild(whole, wanted);
      filled = this.#run(rebuilt) ?? rebuilt;
    }
    const isNoAnswer = filled === FAILS || (filled.op === "value" && typeof filled.value !== "boolean");
    return wanted !== "value" && isNoAnswer ? known(!wanted) : filled;
  }

  #isClosed(whole: Term, locals: readonly string[]): boolean {
    const path = pathIn(whole);
    if (path) return this.isKnown(path);
    if (whole.op === "local") return locals.includes(whole.name);
    const inside = whole.op === "loop" || whole.op === "bind" ? [...locals, argument(whole, 0).name] : locals;
    return whole.args.every((each) => this.#isClosed(each, inside));
  }

  /** Undefined if it reads something unknown, or has a value that cannot be written. */
  #run(whole: Term): Term | undefined {
    if (whole.op === "value" || whole === FAILS) return whole;
    if (whole.op === "list" && whole.args.every(({ op }) => op === "value")) {
      return known(whole.args.map(({ value }) => value));
    }
    if (!this.#isClosed(whole, [])) return undefined;
    if (this.budget < 0) return FAILS;
    const text = print(whole, true);
    if (!this.#results.has(text)) {
      const { value, left } = runPart(text, this.variables, this.budget);
      this.budget = left;
      this.#results.set(text, value === undefined ? FAILS : literalOf(value) === undefined ? undefined : known(value));
    }
    return this.#results.get(text);
  }

  #rebuild(whole: Term, wanted: Wanted): Term {
    switch (whole.op) {
      case "&&":
      case "||":
        return this.#junction(whole.op, whole.args, wanted);
      case "!_": {
        const operand = this.fill(argument(whole, 0), wanted === "value" ? wanted : !wanted);
        return operand === FAILS ? FAILS : term("!_", [operand]);
      }
      case "?:":
        return this.#choice(whole, wanted);
      case "bind":
        return this.#bind(whole, wanted);
      case "loop":
        return this.#loop(whole, wanted);
      default:
        return this.#operation(whole, wanted);
    }
  }

  #junction(op: "&&" | "||", operands: readonly Term[], wanted: Wanted): Term {
    const filled: Term[] = [];
    for (const operand of operands) {
      const each = this.fill(operand, wanted);
      if (each.value === (op === "||")) return each;
      filled.push(each);
    }
    if (wanted !== "value") return junction(op, filled);
    // Even one operand must stay inside the operator, which fails on anything but a boolean.
    const neutral = op === "&&" ? TRUE : FALSE;
    return filled.length > 1 ? term(op, filled) : term(op, [neutral, filled[0] ?? neutral]);
  }

  #choice(whole: Term, wanted: Wanted): Term {
    const condition = this.fill(argument(whole, 0), "value");
    const branch = (index: number) => this.fill(argument(whole, index), wanted);
    if (typeof condition.value === "boolean") return branch(condition.value ? 1 : 2);
    if (condition.op === "value" || condition === FAILS) return FAILS;
    const branches = [branch(1), branch(2)];
    const isHopeless = branches.every((each) => (wanted === "value" ? each === FAILS : each.value === !wanted));
    return isHopeless ? FAILS : term("?:", [condition, ...branches]);
  }

  #bind(whole: Term, wanted: Wanted): Term {
    const [local, body] = [argument(whole, 0), argument(whole, 2)];
    const value = this.fill(argument(whole, 1), "value");
    if (value === FAILS) return FAILS;
    const cannotFail = value.op === "value" || ["resource", "resource.attrs"].includes(print(value));
    if (cannotFail) return this.fill(substitute(body, local.name, value), wanted);
    const filled = this.fill(body, wanted);
    return filled.value === !wanted && wanted !== "value" ? filled : term("bind", [local, value, filled]);
  }

  #loop(whole: Term, wanted: Wanted): Term {
    const [local, body] = [argument(whole, 0), argument(whole, 2)];
    const range = this.fill(argument(whole, 1), "value");
    const items = rangeOf(range);
    if (range === FAILS || (range.op === "value" && (range.value === null || typeof range.value !== "object")))
      return FAILS;
    const op = whole.name === "all" ? "&&" : whole.name === "exists" ? "||" : undefined;
    if (op && items && items.length <= MOST_ITEMS && (this.#turns += items.length) <= MOST_TURNS) {
      const turns = items.map((item) => substitute(body, local.name, known(item)));
      return this.#junction(op, turns, wanted);
    }
    const bodies = whole.args.slice(2).map((each) => this.fill(each, op ? wanted : "value"));
    if (op === "||" && wanted === true && bodies[0]?.value === false) return FALSE;
    return { ...whole, args: [local, items ? known(items) : range, ...bodies] };
  }

  /** Any other fails if one of its operands does. */
  #operation(whole: Term, wanted: Wanted): Term {
    const args = whole.args.map((each) => this.fill(each, "value"));
    if (args.some((each, index) => each === FAILS || isMisfit(whole, each, index))) return FAILS;
    const [left, right] = args;
    if (whole.op === "[]" && left && right) return indexed(left, right);
    const items = whole.op === "in" && right ? rangeOf(right) : undefined;
    if (!items || !left) return withDoubles({ ...whole, args });
    return items.length === 0 && wanted === true ? FALSE : term("in", [left, known(items)]);
  }
}
