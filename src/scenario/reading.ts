import { getNullableType, isInputObjectType, isListType, type GraphQLInputType } from "graphql";
import { isObject, nearest, parseInstant, type InputPath, type Instant } from "../model/index.js";
import type { Fault, YamlFile } from "../policy/index.js";

type Container = Record<string | number, unknown>;

export function suggestion(word: string, words: readonly string[]): string {
  const near = nearest(word, words);
  return near === undefined ? "" : ` Did you mean ${JSON.stringify(near)}?`;
}

/** Takes values out of a scenario file by their paths, and collects what is wrong with them. */
export class Reading {
  readonly faults: Fault[] = [];
  readonly warnings: Fault[] = [];

  constructor(readonly yaml: YamlFile) {}

  fault(path: InputPath, message: string, part?: "key"): void {
    this.faults.push({ ...this.yaml.locate(path, part), message });
  }

  warn(path: InputPath, message: string): void {
    this.warnings.push({ ...this.yaml.locate(path), message });
  }

  value(path: InputPath): unknown {
    return path.reduce<unknown>(
      (value, step) =>
        typeof value === "object" && value !== null && Object.hasOwn(value, step)
          ? (value as Container)[step]
          : undefined,
      this.yaml.value,
    );
  }

  /** Reports each key of the map at `path` that is not among `keys`. */
  onlyKeys(path: InputPath, keys: readonly string[], where: string): void {
    for (const key of Object.keys(this.value(path) ?? {})) {
      if (keys.includes(key)) continue;
      const hint = suggestion(key, keys) || (keys.length <= 12 ? ` It takes ${keys.join(", ")}.` : "");
      this.fault([...path, key], `Unknown key ${JSON.stringify(key)} in ${where}.${hint}`, "key");
    }
  }

  /** An id such as 007 keeps its spelling. Undefined if it is left out, or faulty. */
  text(path: InputPath, what: string): string | undefined {
    const value = this.#asWritten(path);
    if (value === undefined || (typeof value === "string" && value !== "")) return value;
    this.fault(path, `${what} must be text.`);
    return undefined;
  }

  instant(path: InputPath, what: string): Instant | undefined {
    const value = this.value(path);
    const instant = parseInstant(value);
    if (value !== undefined && instant === undefined) {
      this.fault(path, `${what} must be a date and time with an offset, such as 2030-01-07T09:00:00Z.`);
    }
    return instant;
  }

  /** A value for a GraphQL input type. Unknown keys are faults if `strict`; the schema judges all else. */
  input(path: InputPath, declared: GraphQLInputType, strict: boolean): unknown {
    const type = getNullableType(declared);
    const value = this.value(path);
    if (isListType(type)) {
      if (!Array.isArray(value)) return this.input(path, type.ofType, strict);
      return value.map((_, index) => this.input([...path, index], type.ofType, strict));
    }
    if (!isInputObjectType(type)) return type.name === "ID" || type.name === "String" ? this.#asWritten(path) : value;
    if (!isObject(value)) return value;
    const fields = new Map(Object.entries(type.getFields()));
    if (strict) this.onlyKeys(path, [...fields.keys()], type.name);
    return Object.fromEntries(
      Object.entries(value).map(([key, member]) => {
        const field = fields.get(key);
        return [key, field ? this.input([...path, key], field.type, strict) : member];
      }),
    );
  }

  #asWritten(path: InputPath): unknown {
    const value = this.value(path);
    if (typeof value !== "number" && typeof value !== "boolean") return value;
    return this.yaml.spelling(this.value(path.slice(0, -1)) as object, path.at(-1) ?? "") ?? String(value);
  }
}
