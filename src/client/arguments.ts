import { invalid, LocumError } from "./errors.js";

// Callers in plain JavaScript get no help from types. To the server a missing user is the caller, and null is often
// "no limit", so a slip must not pass for either.

export function mustBeText(value: unknown, what: string): asserts value is string {
  if (typeof value !== "string") throw invalid(`${what} must be a string.`);
}

export function mustBeObject(value: unknown, what: string): asserts value is object {
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw invalid(`${what} must be an object.`);
}

export function mustHaveOnly(value: unknown, known: readonly string[], what: string): void {
  mustBeObject(value, what);
  const stray = Object.keys(value).find((name) => !known.includes(name));
  if (stray !== undefined) throw invalid(`${what} may have ${known.join(", ") || "no key"}, but not "${stray}".`);
}

/** JSON.stringify would make null of a bad number or date, nothing of a function, and {} of a Map or a promise. */
function refuseLoss(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const given = this[key];
  const isLost =
    typeof value === "object"
      ? value === null
        ? given !== null
        : !Array.isArray(value) && Object.prototype.toString.call(value) !== "[object Object]"
      : typeof value === "number"
        ? !Number.isFinite(value)
        : typeof value === "function" || typeof value === "symbol" || typeof value === "bigint";
  if (isLost) throw invalid(`The value of "${key}" cannot be sent as JSON.`);
  return value;
}

/** Taken when the call is made, so what the caller does to its objects afterwards changes nothing. */
export function toJson(value: object): string {
  try {
    return JSON.stringify(value, refuseLoss);
  } catch (cause) {
    throw cause instanceof LocumError ? cause : invalid("The input cannot be sent as JSON.", cause);
  }
}
