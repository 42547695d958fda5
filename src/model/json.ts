import { compareIds } from "./ids.js";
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

/** The same text whatever the order of its keys. Digests of it are stored, so it must never change. */
export function orderedJson(value: unknown): string {
  return JSON.stringify(value, (_key, inner: unknown) =>
    isObject(inner) ? Object.fromEntries(Object.entries(inner).sort(([a], [b]) => compareIds(a, b))) : inner,
  );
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

/** No value, key or character takes more bytes than this in JSON, with its punctuation. */
const MOST_BYTES_EACH = 32;

const tooLarge = ({ jsonBytes }: ModelLimits): JsonFault => ({
  code: "LIMIT_EXCEEDED",
  message: `is over the limit of ${jsonBytes} bytes`,
});

/** `size.least` is a lower bound on the bytes, kept so that a value which repeats itself is not walked for long. */
function faultIn(item: unknown, depth: number, size: { least: number }, limits: ModelLimits): JsonFault | undefined {
  size.least += typeof item === "string" ? item.length + 1 : 1;
  if (size.least > limits.jsonBytes) return tooLarge(limits);
  if (item === null || item === undefined || typeof item === "string" || typeof item === "boolean") return undefined;
  if (Number.isFinite(item)) return undefined;
  const isList = Array.isArray(item);
  if (!isList && !isObject(item)) return { code: "INVALID", message: "holds a value that is not JSON" };
  if (depth > limits.jsonDepth) {
    return { code: "LIMIT_EXCEEDED", message: `is nested deeper than the limit of ${limits.jsonDepth} levels` };
  }
  if (!isList) for (const key in item) size.least += key.length;
  for (const inner of isList ? (item as unknown[]) : Object.values(item)) {
    const fault = faultIn(inner, depth + 1, size, limits);
    if (fault) return fault;
  }
  return undefined;
}

/** Why a value cannot serve as `attrs` or `context`. */
export function jsonFault(value: unknown, limits: ModelLimits): JsonFault | undefined {
  if (!isObject(value)) return { code: "INVALID", message: "must be a map from names to values" };
  const size = { least: 0 };
  const fault = faultIn(value, 1, size, limits);
  if (fault || size.least * MOST_BYTES_EACH <= limits.jsonBytes) return fault;
  return new TextEncoder().encode(JSON.stringify(value)).length > limits.jsonBytes ? tooLarge(limits) : undefined;
}
