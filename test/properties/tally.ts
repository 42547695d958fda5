import { COMMAND_NAMES, CONSTRAINT_KINDS, END_REASONS, MISS_REASONS, REFUSAL_CODES } from "../../src/model/index.js";

const SWITCHES = {
  propagation: ["GLOBAL", "LOCAL"],
  dominance: ["WEAK", "STRONG"],
  resilience: ["DELETE", "NEGATIVE"],
  dependency: ["DEPENDENT", "INDEPENDENT"],
};

/** Undefined if the request leaves `dependency` to the model. */
export const schemeOf = (input): string | undefined =>
  input.dependency &&
  Object.entries(SWITCHES)
    .map(([name, [usual]]) => input[name] ?? usual)
    .join("/");

const WANTED = {
  schemes: Object.values(SWITCHES).reduce((heads, values) =>
    heads.flatMap((head) => values.map((value) => `${head}/${value}`)),
  ),
  endings: END_REASONS,
  misses: MISS_REASONS,
  refusals: REFUSAL_CODES,
  // Erasure changes the log, and nothing that the model decides by.
  "writes that succeeded": COMMAND_NAMES.filter((name) => name !== "eraseUser"),
  "constraints that refused": CONSTRAINT_KINDS,
  steps: ["succeeded", "refused", "clock"],
  "steps by deepest delegation": ["0", "1", "2", "3", "4"],
};

/** How often histories reached each thing that they should. */
export class Tally {
  private readonly counts = new Map(
    Object.entries(WANTED).map(([heading, names]) => [
      heading,
      new Map<string, number>(names.map((name) => [name, 0])),
    ]),
  );

  count(heading: keyof typeof WANTED, name: string | undefined) {
    const counts = this.counts.get(heading)!;
    if (name !== undefined) counts.set(name, (counts.get(name) ?? 0) + 1);
  }

  neverReached() {
    return [...this.counts].flatMap(([heading, counts]) =>
      [...counts].flatMap(([name, count]) => (count === 0 ? `${heading}: ${name}` : [])),
    );
  }

  toString() {
    return [...this.counts]
      .map(([heading, counts]) => `${heading}: ${[...counts].map((pair) => pair.join(" ")).join(", ")}`)
      .join("\n");
  }
}
