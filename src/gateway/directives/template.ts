import { isObject, pathFault } from "../../engine/index.js";
import { unenforceable } from "./marks.js";

/** Names that lead from an object, or from a field's arguments, to a value. */
export type FieldPath = readonly string[];

export interface Hole {
  readonly path: FieldPath;
  /** Written `{path*}`: it takes several segments. */
  readonly whole: boolean;
}

export type Template = readonly (string | Hole)[];

export const holesOf = (template: Template | undefined) => (template ?? []).filter((part) => typeof part !== "string");

export function parseTemplate(text: string, what: string): Template {
  const parts = text.split(/\{([_A-Za-z]\w*(?:\.[_A-Za-z]\w*)*\*?)\}/);
  const sample = parts.map((part, index) => (index % 2 === 0 ? part : "x")).join("");
  const fault = /[{}]/.test(sample) ? "has a brace that is not around a name, as in {region}/{id}" : pathFault(sample);
  if (fault !== undefined) throw unenforceable(what, `has the template "${text}", which ${fault}`);
  return parts
    .map((part, index) =>
      index % 2 === 0 ? part : { path: part.replace("*", "").split("."), whole: part.endsWith("*") },
    )
    .filter((part) => part !== "");
}

export function valueAt(facts: unknown, path: FieldPath): unknown {
  let value = facts;
  for (const name of path) value = isObject(value) && Object.hasOwn(value, name) ? value[name] : undefined;
  return value;
}

function textOf(value: unknown, whole: boolean): string | undefined {
  // A number too large to be exact may not be the one that was written.
  if (typeof value === "number") return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? String(value) : undefined;
  if (typeof value === "boolean" || typeof value === "bigint") return String(value);
  if (typeof value !== "string" || (!whole && value.includes("/"))) return undefined;
  return pathFault(value) === undefined ? value : undefined;
}

/** Undefined if a value could move the path somewhere that the template does not mean. */
export function fill(template: Template, facts: unknown): string | undefined {
  let filled = "";
  for (const part of template) {
    const text = typeof part === "string" ? part : textOf(valueAt(facts, part.path), part.whole);
    if (text === undefined) return undefined;
    filled += text;
  }
  return filled;
}
