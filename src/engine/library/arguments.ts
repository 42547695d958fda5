import { LocumError } from "../../model/index.js";
import { unknownName } from "../settings.js";

// Callers in plain JavaScript get no help from types, and a misspelt `dryRun` or `onBehalfOf` must not pass for none.

export function mustBeText(value: unknown, what: string): asserts value is string {
  if (typeof value !== "string") throw new LocumError("INVALID", `${what} must be a string.`);
}

export function mustHaveOnly(value: unknown, known: readonly string[], what: string): void {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new LocumError("INVALID", `${what} must be an object.`);
  }
  for (const name in value) if (!known.includes(name)) throw unknownName("option", name, known);
}
