import type { ModelLimits } from "./limits.js";

export type Json = null | boolean | number | string | readonly Json[] | JsonObject;
export interface JsonObject {
  readonly [key: string]: Json;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}

/** Equality of JSON values, whatever the order of their keys. */
export function same(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((item, i) => same(item, b[i]));
  if (!isObject(a) || !isObject(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => Object.hasOwn(b, key) && same(a[key], b[key]));
}

export interface JsonFault {
  readonly code: "INVALID" | "LIMIT_EXCEEDED";
  /** Continues a sentence that begins with the value's name. */
  readonly message: string;
}

/** Why a value cannot serve as `attrs` or `context`. */
export function jsonFault(value: unknown, limits: ModelLimits): JsonFault | undefined {
  if (!isObject(value)) return { code: "INVALID", message: "must be a map from names to values" };
  const tooLarge = { code: "LIMIT_EXCEEDED", message: `is over the limit of ${limits.jsonBytes} bytes` } as const;
  // A lower bound, kept so that a value which repeats itself is not walked for long.
  let bytes = 0;
  const visit = (item: unknown, depth: number): JsonFault | undefined => {
    bytes += typeof item === "string" ? item.length + 1 : 1;
    if (bytes > limits.jsonBytes) return tooLarge;
    if (item === null || item === undefined || typeof item === "boolean" || Number.isFinite(item)) return undefined;
    if (typeof item === "string") return undefined;
    if (!Array.isArray(item) && !isObject(item)) return { code: "INVALID", message: "holds a value that is not JSON" };
    if (depth > limits.jsonDepth) {
      return { code: "LIMIT_EXCEEDED", message: `is nested deeper than the limit of ${limits.jsonDepth} levels` };
    }
    for (const inner of Object.values(item)) {
      const fault = visit(inner, depth + 1);
      if (fault) return fault;
    }
    return undefined;
  };
  const fault = visit(value, 1);
  if (fault) return fault;
  const text = JSON.stringify(value);
  // No UTF-16 unit takes more than three bytes.
  if (text.length * 3 <= limits.jsonBytes) return undefined;
  return new TextEncoder().encode(text).length > limits.jsonBytes ? tooLarge : undefined;
}
