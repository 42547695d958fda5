import { median } from "./rounds.js";

export const shown = (number) =>
  number.toLocaleString("en", number >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });

/** The median of some rounds, and their range. */
export function spread(numbers) {
  const middle = shown(median(numbers));
  return numbers.length === 1 ? middle : `${middle} (${shown(Math.min(...numbers))} to ${shown(Math.max(...numbers))})`;
}

function cell(value) {
  if (Array.isArray(value)) return spread(value);
  return typeof value === "number" ? shown(value) : (value ?? "");
}

/** Markdown. A list of numbers in a cell is one figure for each round. */
export function table(columns, rows) {
  const texts = [columns, ...rows.map((row) => columns.map((_, i) => cell(row[i])))];
  const widths = columns.map((_, i) => Math.max(3, ...texts.map((row) => row[i].length)));
  const line = (row) => `| ${row.map((text, i) => text.padEnd(widths[i])).join(" | ")} |`;
  return [texts[0], widths.map((width) => "-".repeat(width)), ...texts.slice(1)].map(line).join("\n");
}

export const atLeast = (bound) => ({ text: `at least ${shown(bound)}`, holds: (figure) => figure >= bound });
export const atMost = (bound) => ({ text: `at most ${shown(bound)}`, holds: (figure) => figure <= bound });
export const under = (bound) => ({ text: `under ${shown(bound)}`, holds: (figure) => figure < bound });

export const targetTable = (targets) =>
  table(
    ["What", "Measured", "Target", "Result"],
    targets.map(({ what, rounds, target, result }) => [what, rounds, target, result]),
  );

const began = performance.now();
export const progress = (text) => console.error(`[${Math.round((performance.now() - began) / 1000)} s] ${text}`);

/** What a part found. It is printed as it comes, so that a later failure loses nothing. */
export class Report {
  tables = [];
  targets = [];
  notes = [];

  table(title, columns, rows) {
    this.tables.push({ title, columns, rows });
    console.log(`${title}\n\n${table(columns, rows)}\n`);
  }

  /** The median is judged. Without `rounds`, something that it needs was skipped. */
  target(what, rounds, { text, holds }) {
    const result = !rounds ? "skipped" : holds(median(rounds)) ? "met" : "MISSED";
    this.targets.push({ what, rounds, median: rounds && median(rounds), target: text, result });
  }

  note(text) {
    this.notes.push(text);
    console.log(`${text}\n`);
  }
}
