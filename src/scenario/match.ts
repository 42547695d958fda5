import { isObject, parseInstant, type InputPath } from "../model/index.js";
import type { YamlFile } from "../policy/index.js";
import { suggestion } from "./reading.js";

export interface Mismatch {
  /** From the top of `expect`. */
  readonly path: InputPath;
  readonly message: string;
}

/** With a little to spare, because 0.501 - 0.5 is just over 0.001 in floating point. */
const TOLERANCE = 0.001 + 1e-12;
const LONGEST_SHOWN = 600;

/** Every way in which a result is not as expected. */
export function mismatches(expected: unknown, actual: unknown, yaml: Pick<YamlFile, "spelling">): Mismatch[] {
  const compare = (wanted: unknown, got: unknown, path: InputPath, spelling?: string): Mismatch[] => {
    const differ = (what = shown(wanted)) => [{ path, message: `${named(path)}: expected ${what}, got ${shown(got)}` }];
    if (Array.isArray(wanted)) {
      if (!Array.isArray(got)) return differ();
      if (got.length !== wanted.length)
        return differ(`${wanted.length} ${wanted.length === 1 ? "item" : "items"}, ${shown(wanted)}`);
      return wanted.flatMap((item, i) => compare(item, got[i], [...path, i], yaml.spelling(wanted, i)));
    }
    if (isObject(wanted)) {
      if (!isObject(got)) return differ();
      return Object.entries(wanted).flatMap(([key, member]) => {
        const at = [...path, key];
        if (Object.hasOwn(got, key)) return compare(member, got[key], at, yaml.spelling(wanted, key));
        const hint = suggestion(key, Object.keys(got));
        return [
          { path: at, message: `${named(at)}: expected ${shown(member)}, but the result has no such key.${hint}` },
        ];
      });
    }
    if (wanted === got) return [];
    if (typeof wanted === "number" && typeof got === "number")
      return Math.abs(wanted - got) <= TOLERANCE ? [] : differ();
    // An id such as 007 was read as a number.
    if (typeof wanted === "number" && got === spelling) return [];
    const instant = parseInstant(wanted);
    return instant !== undefined && instant === parseInstant(got) ? [] : differ();
  };
  return compare(expected, actual, []);
}

function named(path: InputPath): string {
  const steps = path.map((step, i) => (typeof step === "number" ? `[${step}]` : i === 0 ? step : `.${step}`));
  return steps.join("") || "the result";
}

function shown(value: unknown): string {
  const text = JSON.stringify(value ?? null, (key, member: unknown) => (key === "__typename" ? undefined : member));
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}
