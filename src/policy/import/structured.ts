import { z } from "zod";
import { type InputPath, isObject } from "../../model/index.js";
import { FileFaults } from "../faults.js";
import type { Container } from "../yaml/compose.js";
import { parseYaml, type YamlFile } from "../yaml/file.js";
import { type Place, type Problems, quoted } from "./problems.js";
import { readText, type SourceFile } from "./text.js";

/** Finding a place reads the file again, so it is put off until there is a problem. */
export type Where = (...path: InputPath) => Place;

export const within =
  (where: Where, ...path: InputPath): Where =>
  (...rest) =>
    where(...path, ...rest);

export interface Found {
  value: unknown;
  where: Where;
}

/** The documents of a YAML or JSON file. Every scalar but null is text, as it was written. */
export async function readDocuments(
  file: SourceFile,
  encoding: string | undefined,
  problems: Problems,
): Promise<Found[]> {
  const text = readText(file, encoding, problems);
  if (text === undefined) return [];
  try {
    const yaml = await parseYaml(file.name, text, { several: true });
    if (yaml.duplicates.length > 0) throw new FileFaults(yaml.duplicates);
    const documents = yaml.value as unknown[];
    asText(yaml, documents);
    return documents.map((value, index) => ({ value, where: (...path) => yaml.locate([index, ...path]) }));
  } catch (error) {
    if (!(error instanceof FileFaults)) throw error;
    for (const { message, ...place } of error.faults) problems.add("error", place, message);
    return [];
  }
}

function asText(yaml: YamlFile, container: object): void {
  const members = container as Container;
  for (const step of Array.isArray(container) ? container.keys() : Object.keys(container)) {
    const value = members[step];
    if (typeof value === "number" || typeof value === "boolean") members[step] = yaml.spelling(container, step);
    else if (typeof value === "object" && value !== null) asText(yaml, value);
  }
}

/** The items of a list, or else the value itself. */
export function itemsOf({ value, where }: Found): Found[] {
  if (!Array.isArray(value)) return [{ value, where }];
  return value.map((item: unknown, index) => ({ value: item, where: within(where, index) }));
}

/** Exports write an empty list or map as null, or leave it out. */
export const listOf = <Item>(item: z.ZodType<Item>): z.ZodType<Item[]> =>
  z
    .array(item)
    .nullish()
    .transform((list) => list ?? []);

/** A Map, in which `__proto__` is a key like any other. */
export const mapOf = <Value>(value: z.ZodType<Value>): z.ZodType<Map<string, Value>> =>
  z.preprocess((map) => (isObject(map) ? new Map(Object.entries(map)) : (map ?? new Map())), z.map(z.string(), value));

const SHAPES: Record<string, string> = { string: "text", array: "a list", object: "a map", map: "a map" };

/** The value if it has the shape. If not, all that is wrong with it is reported. */
export function shaped<Value>(shape: z.ZodType<Value>, { value, where }: Found, problems: Problems): Value | undefined {
  const { data, error } = shape.safeParse(value, { reportInput: true });
  for (const issue of error?.issues ?? []) {
    const path = issue.path as InputPath;
    const key = path.findLast((step) => typeof step === "string");
    const whole = key === undefined ? "This" : quoted(key);
    const subject = typeof path.at(-1) === "number" ? `An item of ${whole}` : whole;
    if (issue.code === "unrecognized_keys") {
      for (const name of issue.keys)
        problems.add("error", where(...path, name), `${subject} has an unknown key ${quoted(name)}.`);
    } else problems.add("error", where(...path), `${subject} ${faultIn(issue)}.`);
  }
  return data;
}

function faultIn(issue: z.core.$ZodIssue): string {
  if (issue.input === undefined) return "is missing";
  if (issue.code === "invalid_value") return `must be ${issue.values.join(" or ")}`;
  return issue.code === "invalid_type" ? `must be ${SHAPES[issue.expected] ?? issue.expected}` : issue.message;
}
