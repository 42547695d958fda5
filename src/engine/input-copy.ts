import { types } from "node:util";
import {
  finish,
  isObject,
  refusal,
  type InputPath,
  type ModelLimits,
  type Refusal,
  type Work,
} from "../model/index.js";

/** Levels of a command or a policy above its `attrs`, and to spare: the model words the exact limit. */
const FRAME = 32;
/** Characters. Twice this is the longest text that JavaScript can hold, and the log needs the input as one. */
const LARGEST = 256 * 1024 * 1024;

export interface InputCopy {
  readonly input: unknown;
  /** Roughly its length as JSON. */
  readonly size: number;
  /** Why it could not be copied. Then `input` is null. */
  readonly refusal?: Refusal;
}

class Uncopyable extends Error {
  constructor(readonly refusal: Refusal) {
    super(refusal.message);
  }
}

/** Whether its own properties are all there is to it. An inherited `scope` must not be dropped without a word. */
function isData(value: object): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === null || prototype === Object.prototype) return true;
  // Another realm's Object.prototype, as under Jest.
  if (Object.getPrototypeOf(prototype) === null) return Object.keys(prototype).length === 0;
  return Reflect.ownKeys(prototype).every((key) => key === "constructor") && isData(prototype);
}

/**
 * A copy that the caller cannot change while it waits in the queue. Going through JSON would not do: it turns NaN into
 * null, which for a limit means none.
 */
export function copyInput(given: unknown, limits: ModelLimits): InputCopy {
  return finish(copyInSteps(given, limits, 0));
}

/** It can be put down between the entries of maps down to this level. A policy's entries are at level 3. */
export function* copyInSteps(given: unknown, limits: ModelLimits, levels = 3): Work<InputCopy> {
  const copies = new Map<object, { copy: unknown; size: number }>();
  const path: (string | number)[] = [];
  let size = 0;

  function stop(code: "INVALID" | "LIMIT_EXCEEDED", why: string, at: InputPath): never {
    const name = at.length > 0 ? at.join(".").slice(0, 200) : "The input";
    throw new Uncopyable(refusal(code, `${name} ${why}.`, { path: [...at] }));
  }

  function enter(step: string | number): void {
    path.push(step);
    size += typeof step === "string" ? step.length + 3 : 1;
  }

  function copyAt(step: string | number, value: unknown): unknown {
    enter(step);
    const inner = copy(value);
    path.pop();
    return inner;
  }

  function copyObject(value: object): unknown {
    if (path.length > limits.jsonDepth + FRAME) {
      stop(
        "LIMIT_EXCEEDED",
        `holds itself, or is nested deeper than the limit of ${limits.jsonDepth} levels`,
        path.slice(0, 4),
      );
    }
    if (Array.isArray(value)) return Array.from(value, (item, i) => copyAt(i, item));
    if (types.isDate(value)) return new Date(value.getTime());
    if (!isData(value)) stop("INVALID", "must be plain JSON, not an instance of a class", path);
    // On a very large object, Object.entries takes three times as long.
    return Object.fromEntries(
      Object.keys(value).map((key) => [key, copyAt(key, (value as Record<string, unknown>)[key])]),
    );
  }

  function copy(value: unknown): unknown {
    size += typeof value === "string" ? value.length + 2 : 4;
    if (size > LARGEST) stop("LIMIT_EXCEEDED", `is over the limit of ${LARGEST} characters`, []);
    if (["function", "symbol", "bigint"].includes(typeof value))
      stop("INVALID", `must be JSON, not a ${typeof value}`, path);
    // JSON has no -0, so a follower would see another number.
    if (typeof value !== "object" || value === null) return value === 0 ? 0 : value;
    const known = copies.get(value);
    if (known) {
      size += known.size;
      return known.copy;
    }
    const before = size;
    const made = copyObject(value);
    copies.set(value, { copy: made, size: size - before });
    return made;
  }

  function* copyOuter(value: unknown): Work<unknown> {
    if (path.length >= levels || !isObject(value) || !isData(value)) return copy(value);
    const made = {};
    for (const key of Object.keys(value)) {
      enter(key);
      const inner = yield* copyOuter(value[key]);
      // Assigning would take a key "__proto__" for the prototype.
      Object.defineProperty(made, key, { value: inner, enumerable: true, writable: true, configurable: true });
      path.pop();
      yield;
    }
    return made;
  }

  try {
    return { input: yield* copyOuter(given), size };
  } catch (error) {
    if (error instanceof Uncopyable) return { input: null, size: 0, refusal: error.refusal };
    throw error;
  }
}
