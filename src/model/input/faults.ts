import type { z } from "zod";
import { isObject } from "../json.js";
import { refusal, Refused, type InputPath, type Refusal, type RefusalCode } from "../refusal.js";
import { didYouMean, quote } from "../words.js";

const TYPES: Readonly<Record<string, string>> = {
  array: "a list",
  object: "a map",
  string: "text",
  boolean: "true or false",
  number: "a number",
  int: "a whole number",
};

/** Such as `roles.clerk.juniors[0]`. */
function describePath(path: InputPath): string {
  const steps = (path[0] === "document" && path.length > 1 ? path.slice(1) : path).map((step) => {
    if (typeof step === "number") return `[${step}]`;
    return /^[\p{L}\p{N}_:/@-]{1,80}$/u.test(step) ? `.${step}` : `.${quote(step.slice(0, 80))}`;
  });
  return steps.length > 0 ? `\`${steps.join("").replace(/^\./, "")}\`` : "The input";
}

export function valueAt(value: unknown, path: InputPath): unknown {
  return path.reduce<unknown>(
    (outer, step) =>
      (isObject(outer) || Array.isArray(outer)) && Object.hasOwn(outer, step) ? Reflect.get(outer, step) : undefined,
    value,
  );
}

export function invalidAt(path: InputPath, message: string, code: RefusalCode = "INVALID"): Refusal {
  return refusal(code, `${describePath(path)} ${message.replace(/(?<![.?])$/, ".")}`, { path });
}

export function unknownKey(path: InputPath, key: string, known: readonly string[]): Refusal {
  const hint = didYouMean(key, known) || ` It takes ${known.join(", ")}.`;
  return refusal("INVALID", `${describePath(path)} has an unknown key, ${quote(key)}.${hint}`, {
    path: [...path, key],
  });
}

function complaint(issue: z.core.$ZodIssue, value: unknown): string {
  switch (issue.code) {
    case "invalid_type": {
      if (value === undefined || value === null)
        return issue.path.length > 0 || value === undefined ? "is required" : "is empty";
      const hint = issue.expected === "string" && typeof value !== "object" ? "; put it in quotes" : "";
      return `must be ${TYPES[issue.expected] ?? issue.expected}${hint}`;
    }
    case "invalid_value": {
      const values = issue.values.map(String);
      return `must be one of ${values.join(", ")}.${typeof value === "string" ? didYouMean(value, values) : ""}`;
    }
    case "too_small":
      if (issue.origin === "string" || issue.origin === "array") return "may not be empty";
      return `must be ${issue.inclusive ? "at least" : "more than"} ${String(issue.minimum)}`;
    case "too_big":
      return `must be at most ${String(issue.maximum)}`;
    default:
      return issue.message;
  }
}

/** Every fault that a schema found in `value`, which stands at `at`. */
export function refusalsOf(error: z.ZodError, value: unknown, at: InputPath): Refusal[] {
  return error.issues.flatMap((issue) => {
    const inner = issue.path as InputPath;
    const path = [...at, ...inner];
    if (issue.code === "unrecognized_keys") {
      return issue.keys.map((key) => unknownKey(path, key, issue.message.split(" ")));
    }
    const code = issue.code === "custom" ? (issue.params?.code as RefusalCode | undefined) : undefined;
    return invalidAt(path, complaint(issue, valueAt(value, inner)), code);
  });
}

export function parse<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input);
  if (!result.success) throw new Refused(refusalsOf(result.error, input, []));
  return result.data;
}
