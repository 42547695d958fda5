import { isObject } from "../../engine/index.js";
import type { Needs } from "../directives/needs.js";
import type { Ruling } from "../operation/shape.js";
import { read, type Data, type Fetched } from "./fetched.js";

function isComplete(value: unknown, needs: Needs): boolean {
  if (needs.size === 0 || value === null || value === undefined) return value !== undefined;
  if (Array.isArray(value)) return value.every((each) => isComplete(each, needs));
  return isObject(value) && [...needs].every(([name, below]) => isComplete(read(value, name), below));
}

/** What a ruling reads of an object. Undefined if any of it failed: a null that an error left is not a fact. */
export function factsOf(fetched: Fetched, object: Data, { reads }: Ruling): Data | undefined {
  const facts: Data = {};
  for (const { name, wire, below } of reads) {
    const key = below.size === 0 && object[wire] === undefined ? name : wire;
    const value = read(object, key);
    if (!isComplete(value, below) || fetched.faultsAt(object, key).length > 0 || fetched.isFlawed(value))
      return undefined;
    facts[name] = value;
  }
  return facts;
}
