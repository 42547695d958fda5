import { CsvError, parse } from "csv-parse/sync";
import { type Place, type Problems, quoted } from "../problems.js";
import type { Model } from "./model.js";

export interface Rule {
  values: string[];
  allows: boolean;
  place: Place;
}

export interface Link {
  /** Such as `g` or `g2`. */
  kind: string;
  member: string;
  role: string;
  domain: string | undefined;
  place: Place;
}

export interface Lines {
  rules: Rule[];
  /** By Casbin too. */
  ignored: Rule[];
  links: Link[];
}

/** Adds a policy file's lines. Casbin skips a line of a kind that it does not know; here that is an error. */
export function readLines(file: string, text: string, model: Model, into: Lines, problems: Problems): void {
  // A spreadsheet may have saved it with its own separator.
  const delimiter = /^ *"?[pg]\d*"? *([,;\t])/m.exec(text)?.[1] ?? ",";
  for (const [index, line] of text.split("\n").entries()) {
    if (/^\s*"?#/.test(line) || /^sep=.$/.test(line)) continue;
    const place = { file, line: index + 1, column: 1 };
    const cells = cellsOf(line, delimiter);
    if (typeof cells === "string") problems.add("error", place, cells);
    else if (cells.length > 0) addLine(cells, place, model, into, problems);
  }
}

function addLine([kind = "", ...values]: string[], place: Place, model: Model, into: Lines, problems: Problems): void {
  const width = kind === "p" ? model.rule.length : model.links.get(kind);
  if (width === undefined) {
    if (model.otherRules.has(kind))
      problems.add("loss", place, `A ${kind} rule cannot be carried over: only p is read.`);
    else if (!/^p_?type$/i.test(kind)) {
      const kinds = ["p", ...model.links.keys()].join(" or ");
      problems.add(
        "error",
        place,
        `The line begins with ${quoted(kind)}, where the model has ${kinds}. A comment begins with #.`,
      );
    }
    return;
  }
  const mayLackEffect = kind === "p" && model.rule.at(-1) === "eft";
  if (values.length !== width && !(mayLackEffect && values.length === width - 1)) {
    problems.add("error", place, `The model gives ${kind} ${width} fields, and this line has ${values.length}.`);
  } else if (kind === "p") addRule(values, place, model, into, problems);
  else {
    const [member = "", role = "", domain] = values;
    if (values.includes("")) problems.add("error", place, "A link has an empty field.");
    into.links.push({ kind, member, role, domain, place });
  }
}

function addRule(values: string[], place: Place, model: Model, into: Lines, problems: Problems): void {
  const effect = values[model.rule.indexOf("eft")] ?? "";
  const priority = values[model.rule.indexOf("priority")];
  if (model.effect === "priority" && priority !== undefined && !/^-?\d+$/.test(priority)) {
    problems.add("error", place, `The priority ${quoted(priority)} is not a whole number.`);
  }
  const idleBecause = ["", "allow", "deny"].includes(effect)
    ? effect === "deny" && model.effect === "allow" && "the model's effect heeds no deny"
    : `${quoted(effect)} is neither allow nor deny`;
  if (idleBecause) problems.add("note", place, `Casbin ignores this rule, since ${idleBecause}. So does the policy.`);
  (idleBecause ? into.ignored : into.rules).push({ values, allows: effect !== "deny", place });
}

/** Without the empty ones at the end, which a table pads its rows with. Or else what is wrong. */
function cellsOf(line: string, delimiter: string): string[] | string {
  let pieces: string[];
  try {
    pieces = line.includes('"')
      ? (parse(line, { delimiter, trim: true, relax_quotes: true })[0] ?? [])
      : line.split(delimiter);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return "A quoted field is not closed, or has more text after its quote.";
  }
  // As in node-casbin, a comma between round brackets separates nothing.
  const cells: string[] = [];
  let open = 0;
  for (const piece of pieces.map((each) => each.trim())) {
    cells.push(open === 0 ? piece : `${cells.pop() ?? ""},${piece}`);
    if (/[()]/.test(piece)) open += piece.split("(").length - piece.split(")").length;
  }
  if (open !== 0) return "The round brackets of this line do not match.";
  while (cells.at(-1) === "") cells.pop();
  return cells.map((cell) =>
    cell
      .replace(/^"(.*)"$/s, "$1")
      .replaceAll('""', '"')
      .trim(),
  );
}
