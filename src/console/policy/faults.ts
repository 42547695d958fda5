import { Validator, type OutputUnit, type Schema } from "@cfworker/json-schema";
import { closest } from "fastest-levenshtein";
import { listed } from "../words/names.js";
import { parse, placeOf, valueOf } from "./document.js";
import { keysAt, POLICY_SCHEMA, shapesAt } from "./schema.js";

export interface Fault {
  readonly from: number;
  readonly to: number;
  readonly message: string;
}

const validator = new Validator(POLICY_SCHEMA as Schema, "7", false);

const TYPES: Partial<Record<string, string>> = {
  ...{ object: "a map of keys", array: "a list", string: "text" },
  ...{ integer: "a whole number", number: "a number", boolean: "true or false" },
};

/** The dry run words the rest better: keys that exclude each other, patterns, and names that are missing. */
function messageOf({ keyword, keywordLocation, error }: OutputUnit, path: readonly string[]): string | undefined {
  if (/\/(anyOf|oneOf|allOf|not)\b/.test(keywordLocation)) return undefined;
  const [shape] = shapesAt(path);
  const any = { most: 12, last: "or" };
  if (keyword === "false" && !shape) {
    const [key = "", keys] = [path.at(-1), keysAt(path.slice(0, -1)).map(([name]) => name)];
    return `“${key}” is not a key here.${keys.length > 0 ? ` The nearest is “${closest(key, keys)}”.` : ""}`;
  }
  if (keyword === "enum")
    return `This must be ${listed(
      (shape?.enum ?? []).filter((value) => typeof value === "string"),
      any,
    )}.`;
  if (keyword === "required") return error.replace(/^Instance does not have required property/, "This needs the key");
  if (keyword !== "type" || shape?.enum) return undefined;
  const types = [shape?.type ?? []].flat();
  return `This must be ${listed(
    (types.includes("string") ? ["string"] : types).flatMap((type) => TYPES[type] ?? []),
    any,
  )}.`;
}

const pathOf = ({ instanceLocation }: OutputUnit) =>
  instanceLocation
    .split("/")
    .slice(1)
    .map((step) => decodeURI(step).replaceAll("~1", "/").replaceAll("~0", "~"));

/** What can be told of a policy without the server: its syntax, and its shape by the JSON Schema. */
export function faultsIn(text: string): Fault[] {
  const document = parse(text);
  if (document.errors.length > 0)
    return document.errors.map(({ pos: [from, to], message }) => ({ from, to, message: `${message}.` }));
  try {
    return validator.validate(valueOf(document)).errors.flatMap((error) => {
      const message = messageOf(error, pathOf(error));
      return message ? { ...placeOf(document, pathOf(error)), message } : [];
    });
  } catch (error) {
    // An alias that leads nowhere, or to too much.
    return [{ from: 0, to: 0, message: (error as Error).message }];
  }
}
