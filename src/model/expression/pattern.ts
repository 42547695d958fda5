import { RE2JS, RE2JSException } from "re2js";
import { BoundedCache } from "../bounded-cache.js";

const LONGEST = 512;
const MOST_INSTRUCTIONS = 2_000;
const MOST_UNROLLED = 150_000;
const TOO_LARGE = "it is too large; use fewer or smaller counted repeats";

const patterns = new BoundedCache<string, RE2JS | string>(500);

/** The compiled pattern, or why it cannot be used. RE2 matches in time linear in the text. */
export function compilePattern(pattern: string): RE2JS | string {
  if (pattern.length > LONGEST) return `it is longer than ${LONGEST} characters`;
  return patterns.get(pattern, () => {
    if (unrolledLength(pattern) > MOST_UNROLLED) return TOO_LARGE;
    try {
      const compiled = RE2JS.compile(pattern);
      return compiled.programSize() > MOST_INSTRUCTIONS ? TOO_LARGE : compiled;
    } catch (error) {
      if (error instanceof RE2JSException) return error.message.replace("error parsing regexp: ", "");
      throw error;
    }
  });
}

/** An upper bound on the work of compiling, which unrolls counted repeats. RE2 lets them multiply up to 1,000. */
export function unrolledLength(pattern: string): number {
  let repeats = 1;
  for (const [, least, most] of pattern.matchAll(/\{(\d+),?(\d*)\}/g)) {
    repeats *= Math.max(1, Number(least), Number(most));
  }
  return pattern.length * Math.min(repeats, 1_000);
}
