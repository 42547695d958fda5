import type { Gathering } from "../gathering.js";
import { type Place, quoted } from "../problems.js";
import type { Lines, Rule } from "./lines.js";
import type { Operand, Test } from "./matcher.js";
import type { Model } from "./model.js";
import { type Pattern, patternOf } from "./patterns.js";

/** What a request's field must be: matched by a pattern, or `text` itself or linked to it. */
export type Demand = { text: string; by: string } & (
  { pattern: Pattern; links?: undefined } | { links: string; pattern?: undefined }
);

/** One alternative of the matcher, filled in with one rule. Clauses are in the order in which Casbin tries them. */
export interface Clause {
  allows: boolean;
  /** For each field of the request. */
  demands: Demand[][];
  place: Place;
}

/** What is not understood never lets a rule allow, and never stops one denying. */
export function clausesOf(model: Model, { rules, ignored }: Lines, { problems, spend }: Gathering): Clause[] {
  const { alternatives, matcherPlace } = model;
  for (const test of alternatives.flat()) {
    const text =
      test.kind === "unknown" ? test.text : test.kind === "compare" && !patternOf(test.by, "a") && `${test.by}(…)`;
    if (text)
      problems.add(
        "loss",
        matcherPlace,
        `${quoted(text)} in the matcher cannot be carried over, so it allows nothing.`,
      );
  }

  const priority = ({ values }: Rule) => Number(values[model.rule.indexOf("priority")] ?? 0);
  const ordered = model.effect === "priority" ? rules.toSorted((a, b) => priority(a) - priority(b)) : rules;
  const patterns = new Map<string, Pattern | undefined>();
  const clauses: Clause[] = [];
  const seen = new Set<string>();

  function fill(tests: Test[], { values, allows, place }: Rule): Demand[][] | undefined {
    const demands = model.request.map((): Demand[] => []);
    const textOf = (operand: Operand) => (typeof operand === "string" ? operand : (values[operand] ?? ""));
    if (tests.some((test) => test.kind === "rule" && (textOf(test.operand) === test.value) !== test.equal))
      return undefined;
    for (const test of tests) {
      if (test.kind === "unknown" && allows) return undefined;
      if (test.kind === "unknown" || test.kind === "rule") continue;
      const text = textOf(test.operand);
      if (test.kind === "link") {
        demands[test.field]?.push({ text, by: test.links, links: test.links });
        continue;
      }
      const key = `${test.by} ${text}`;
      if (!patterns.has(key)) patterns.set(key, patternOf(test.by, text));
      const pattern = patterns.get(key);
      if (pattern) demands[test.field]?.push({ text, by: test.by, pattern });
      else {
        const instead = allows ? "it allows nothing" : "it denies whatever it might match";
        problems.add("loss", place, `${test.by} of ${quoted(text)} cannot be carried over, so ${instead}.`);
        if (allows) return undefined;
      }
    }
    return demands;
  }

  // With no rule at all Casbin still asks the matcher once, so an alternative that reads none allows.
  const isRuleless = rules.length + ignored.length === 0;
  for (const rule of isRuleless ? [{ values: [], allows: true, place: matcherPlace }] : ordered) {
    for (const tests of alternatives) {
      spend(tests.length);
      // An alternative that reads no rule, such as a superuser's, is the same for all of them.
      const readsRule = tests.some((test) => test.kind !== "unknown" && typeof test.operand === "number");
      if (isRuleless && readsRule) continue;
      const demands = fill(tests, rule);
      const key = JSON.stringify([rule.allows, demands?.map((list) => list.map(({ by, text }) => [by, text]))]);
      if (!demands || seen.has(key)) continue;
      if (!readsRule) seen.add(key);
      clauses.push({ allows: rule.allows, demands, place: readsRule ? rule.place : matcherPlace });
    }
  }
  return clauses;
}
