import type { ASTNode } from "@marcbachmann/cel-js";
import { parseInstant } from "../time/instant.js";
import { isTimeZone } from "../time/zone.js";
import { CALENDAR_FIELDS } from "./calendar.js";
import { LONGEST_DURATION } from "./environments.js";
import { STEPS_PER_CHARACTER, type Path } from "./evaluation.js";
import { compilePattern } from "./pattern.js";
import { LOOPS } from "./term.js";
import { fieldOf, type Fields, type Shape } from "./variables.js";

/** A reason why an expression cannot be saved. */
export class Unfit extends Error {}

const DEEPEST = 64;
const PAIRWISE = new Set(["contains", "indexOf", "lastIndexOf", "split", "join"]);
const DURATION = /^[+-]?((\d+(\.\d*)?|\.\d+)(ns|us|µs|ms|s|m|h))+$/;

/**
 * The library has no budget of its own. So an expression is written out again as CEL in which every turn of a
 * loop and every operand is paid for before it is used, data is read through `paths`, and the functions that are
 * slow or depend on the machine are replaced.
 */
export function meter(root: ASTNode, shapes: Fields, deepest = DEEPEST): { text: string; paths: Path[] } {
  const writer = new Writer(shapes, deepest);
  return { text: writer.write(root), paths: writer.paths };
}

const literalText = (node: ASTNode | undefined) =>
  node?.op === "value" && typeof node.args === "string" ? node.args : undefined;

class Writer {
  readonly paths: Path[] = [];
  /** The names that enclosing loops and `cel.bind` have given. */
  readonly #bound: string[] = [];
  #depth = 0;
  #steps = 0;

  constructor(
    private readonly shapes: Fields,
    private readonly deepest: number,
  ) {}

  write(node: ASTNode): string {
    if (++this.#depth > this.deepest) throw new Unfit(`it is nested deeper than ${this.deepest} levels`);
    this.#steps += 1;
    const path = this.#pathOf(node);
    const text = path ? `_read(${this.#indexOf(path)})` : this.#compound(node);
    this.#depth -= 1;
    return text;
  }

  #compound(node: ASTNode): string {
    switch (node.op) {
      case "value":
        this.#steps += (node.end - node.start) * STEPS_PER_CHARACTER;
        return node.input.slice(node.start, node.end);
      case "id":
        return this.#bound.includes(node.args) ? `v_${node.args}` : node.args;
      case ".":
        return `${this.write(node.args[0])}.${node.args[1]}`;
      case "[]":
        return `${this.write(node.args[0])}[${this.#paid(node.args[1])}]`;
      case "list":
        return `[${node.args.map((item) => this.write(item)).join(", ")}]`;
      case "map":
        return this.#map(node.args);
      case "!_":
      case "-_":
        return `(${node.op.charAt(0)}${this.write(node.args)})`;
      case "?:":
        return `(${this.write(node.args[0])} ? ${this.write(node.args[1])} : ${this.write(node.args[2])})`;
      case "||":
      case "&&": {
        // A long list of alternatives is not deep nesting.
        const operands: ASTNode[] = [];
        let left: ASTNode = node;
        for (; left.op === node.op; left = left.args[0]) operands.unshift(left.args[1]);
        this.#steps += operands.length;
        return `(${[left, ...operands].map((operand) => this.write(operand)).join(` ${node.op} `)})`;
      }
      case "call":
        return this.#call(...node.args);
      case "rcall":
        return this.#method(...node.args);
      case ".?":
      case "[?]":
        throw new Unfit("optional fields are not supported; use has()");
      default:
        return `(${this.#paid(node.args[0])} ${node.op} ${this.#paid(node.args[1])})`;
    }
  }

  #paid(node: ASTNode): string {
    return node.op === "value" ? this.write(node) : `_paid(${this.write(node)})`;
  }

  #map(entries: [ASTNode, ASTNode][]): string {
    // With keys of any type, each `{x: x}` would double the size of the type that the checker builds.
    if (entries.some(([key]) => key.op !== "value")) throw new Unfit("the keys of a map in braces must be literals");
    const keys = entries.map(([key]) => this.write(key));
    const values = entries.map(([, value]) => this.write(value));
    return entries.every(([key]) => literalText(key) !== undefined)
      ? `_map([${keys.join(", ")}], [${values.join(", ")}])`
      : `{${keys.map((key, i) => `${key}: ${values[i] ?? ""}`).join(", ")}}`;
  }

  #call(name: string, args: ASTNode[]): string {
    const [first, second] = args;
    const literal = literalText(first);
    if (name === "matches" && first && second) return this.#matches(first, second);
    if (name === "has" && first) {
      const path = this.#pathOf(first);
      if (path) return `_has(${this.#indexOf(path)})`;
      if (first.op !== ".") throw new Unfit("has() takes a field, as in has(resource.attrs.owner)");
      return `cel.bind(_owner, ${this.write(first.args[0])}, has(_owner.${first.args[1]}))`;
    }
    if (name === "timestamp" && first) {
      if (literal !== undefined && parseInstant(literal) === undefined) {
        throw new Unfit(`${JSON.stringify(literal)} is no date and time with an offset, such as 2030-01-07T09:00:00Z`);
      }
      return `_timestamp(${this.#paid(first)})`;
    }
    if (name === "duration" && first) {
      if (literal !== undefined && (literal.length > LONGEST_DURATION || !DURATION.test(literal))) {
        throw new Unfit(`${JSON.stringify(literal)} is no CEL duration, such as 90m or 1h30m`);
      }
      return `duration(_durationText(${this.#paid(first)}))`;
    }
    return `${name}(${args.map((arg) => this.#paid(arg)).join(", ")})`;
  }

  #method(name: string, receiver: ASTNode, args: ASTNode[]): string {
    const [first, second, third] = args;
    if (name === "json") throw new Unfit("json() is not supported; attrs and context are JSON already");
    if (name === "matches" && first) return this.#matches(receiver, first);
    if (name === "bind" && first?.op === "id" && second && third) {
      const value = this.write(second);
      return `cel.bind(v_${first.args}, ${value}, ${this.#seeing(first.args, third)})`;
    }
    const subject = this.#paid(receiver);
    if (LOOPS.has(name) && first?.op === "id" && second) {
      const bodies = args.slice(1).map((body) => {
        const before = this.#steps;
        const text = this.#seeing(first.args, body);
        return `_turn(${Math.ceil(this.#steps - before)}) ? ${text} : dyn(false)`;
      });
      return `${subject}.${name}(v_${first.args}, ${bodies.join(", ")})`;
    }
    const [argument, ...rest] = args.map((arg) => this.#paid(arg));
    if (CALENDAR_FIELDS.has(name) && (first || name === "getDayOfYear")) {
      const zone = literalText(first);
      if (zone !== undefined && !isTimeZone(zone)) {
        throw new Unfit(`${JSON.stringify(zone)} is no time zone; use a name such as Europe/Berlin`);
      }
      return `_calendar("${name}", ${subject}, ${argument ?? '"UTC"'})`;
    }
    if (argument === undefined) return `${subject}.${name}()`;
    return PAIRWISE.has(name)
      ? `cel.bind(_part, ${argument}, _pair(${subject}, _part).${name}(${["_part", ...rest].join(", ")}))`
      : `${subject}.${name}(${[argument, ...rest].join(", ")})`;
  }

  #matches(text: ASTNode, pattern: ASTNode): string {
    const literal = literalText(pattern);
    if (literal === undefined) return `_matches(${this.#paid(text)}, _pattern(${this.#paid(pattern)}))`;
    const compiled = compilePattern(literal);
    if (typeof compiled === "string") throw new Unfit(`a pattern is not valid RE2: ${compiled}`);
    return `_matches(${this.#paid(text)}, ${this.write(pattern)})`;
  }

  #seeing(name: string, body: ASTNode): string {
    this.#bound.push(name);
    const text = this.write(body);
    this.#bound.pop();
    return text;
  }

  /** The path, if the node is a variable followed by nothing but named fields. */
  #pathOf(node: ASTNode): Path | undefined {
    if (node.op === "id") {
      return !this.#bound.includes(node.args) && fieldOf(this.shapes, node.args) ? [node.args] : undefined;
    }
    if (node.op !== "." && node.op !== "[]") return undefined;
    const field = node.op === "." ? node.args[1] : literalText(node.args[1]);
    const owner = field === undefined ? undefined : this.#pathOf(node.args[0]);
    return owner && field !== undefined ? [...owner, field] : undefined;
  }

  #indexOf(path: Path): number {
    let shape: Shape | undefined = this.shapes;
    for (const [i, field] of path.entries()) {
      if (typeof shape === "object" && !fieldOf(shape, field)) {
        const owner = path.slice(0, i).join(".");
        const hint = "attrs" in shape ? `; an attribute is read as ${owner}.attrs.${field}` : "";
        throw new Unfit(`${owner} has no field ${field}, only ${Object.keys(shape).join(", ")}${hint}`);
      }
      shape = fieldOf(shape, field);
    }
    return this.paths.push(path) - 1;
  }
}
