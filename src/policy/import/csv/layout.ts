import { type Problems, quoted, startOf } from "../problems.js";
import { type Columns, plainWord, readColumns, TABLE_KINDS } from "./columns.js";
import type { CsvOptions } from "./options.js";
import { isSpaces, type Row, SPACES, TableText, WIDE_SPACES } from "./rows.js";

/** In order of preference. */
const DELIMITERS = [",", ";", "\t", "|", SPACES, WIDE_SPACES];
const SAMPLE_LINES = 200;
const SAMPLE_CHARACTERS = 200_000;
const LATEST_HEADER_ROW = 30;

export interface Layout {
  delimiter: string;
  columns: Columns;
  header: Row | undefined;
  firstLine: number;
}

interface Candidate extends Layout {
  /** The share of the following rows that have its shape. */
  fit: number;
  /** The rows above its header. */
  above: Row[];
}

const filled = ({ cells }: Row) => cells.filter(Boolean).length;

/** Finds the delimiter and the header together: each shows the other. */
export function findLayout(file: string, text: string, options: CsvOptions, problems: Problems): Layout | undefined {
  if (!/[^\s,;]/.test(text)) {
    problems.add("error", startOf(file), "The file is empty.");
    return undefined;
  }
  const [best, second] = candidatesFor(new TableText(file, sampleOf(text)), options).sort(byMerit);
  if (!best) {
    const advice = "Give --columns if the file has no header, or --rename if it has other words for these.";
    problems.add("error", startOf(file), `No known header: expected ${TABLE_KINDS}. ${advice}`);
    return undefined;
  }
  const isTie = second && !best.header && best.fit === 1 && merit(best) === merit(second);
  if (isTie && !isSpaces(second.delimiter) && best.columns.names.length > 1) {
    const both = `${quoted(best.delimiter)} or by ${quoted(second.delimiter)}`;
    problems.add("error", startOf(file), `The cells could be separated by ${both}. Give --delimiter.`);
    return undefined;
  }
  reportRowsAbove(file, best, problems);
  return best;
}

function sampleOf(text: string): string {
  const start = text.length - text.trimStart().length;
  return (
    text.slice(0, start) +
    text
      .slice(start, start + SAMPLE_CHARACTERS)
      .split("\n", SAMPLE_LINES)
      .join("\n")
  );
}

function candidatesFor(sample: TableText, options: CsvOptions): Candidate[] {
  const wanted = options.delimiter === SPACES ? [SPACES, WIDE_SPACES] : options.delimiter && [options.delimiter];
  return (wanted || DELIMITERS).flatMap((delimiter) => {
    const rows: Row[] = [];
    sample.read(delimiter, { onRow: (row) => rows.push(row), onBadQuote: () => undefined });
    const given = options.columns && readColumns(options.columns);
    return withHeader(rows, delimiter, given, options) ?? (given && withoutHeader(rows, delimiter, given)) ?? [];
  });
}

/**
 * A title can pass for a header, so the more telling reading wins. Spaces count against one, since they also split
 * titles ("User roles" above "user,role"), and so does a single column ("Users" above anything).
 */
function merit({ columns, delimiter, header, fit }: Candidate): number {
  const isSplit = columns.names.filter(Boolean).length > 1;
  const shape = 3 * fit + (columns.errors.length === 0 ? 0.5 : 0);
  if (!header) return shape - (isSpaces(delimiter) ? 0.25 : 0);
  return shape + (columns.kind !== "user" ? 4 : isSplit ? 3 : 0.5) - (isSpaces(delimiter) ? 3 : 0);
}

const byMerit = (a: Candidate, b: Candidate) => merit(b) - merit(a);

function withHeader(rows: Row[], delimiter: string, given: Columns | undefined, options: CsvOptions) {
  const renames = new Map(options.rename?.map(([from, to]) => [plainWord(from) || from, to]));
  const candidates = rows.slice(0, LATEST_HEADER_ROW).flatMap((header, index): Candidate[] => {
    const cells = isSpaces(delimiter) ? header.cells.filter(Boolean) : header.cells;
    const columns = readColumns(cells.map((cell) => renames.get(plainWord(cell) || cell) ?? cell));
    const above = rows.slice(0, index);
    if (!columns || !isCredible(columns, above, given)) return [];
    const fit = fitOf(rows.slice(index + 1), filled(header), delimiter, header.cells.length);
    // Such as "user list" above a column of names, or the one header "user name".
    const isProse = () =>
      columns.kind === "user" ? fit < 0.5 || readColumns([cells.join(" ")]) : fit < 0.5 && columns.errors.length > 0;
    if (isSpaces(delimiter) && isProse()) return [];
    return [{ delimiter, columns, header, above, firstLine: header.line + 1, fit }];
  });
  return candidates.sort(byMerit)[0];
}

function withoutHeader(rows: Row[], delimiter: string, columns: Columns): Candidate {
  const start = rows.findIndex(({ cells }) => !/^#(\s|$)|^sep=/.test(cells[0] ?? ""));
  const lastComment = start < 0 ? rows.at(-1) : rows[start - 1];
  const fit = fitOf(start < 0 ? [] : rows.slice(start), columns.names.length, delimiter, columns.names.length);
  return { delimiter, columns, header: undefined, above: [], firstLine: (lastComment?.line ?? 0) + 1, fit };
}

const isTitle = (row: Row, width: number) => filled(row) < width || /^#|:$|\s|^sep=|^```/.test(row.cells[0] ?? "");

/** A row of data can look like a header: "ben,user". Two of our words in one row are evidence; one is not. */
function isCredible(columns: Columns, above: Row[], given: Columns | undefined): boolean {
  const isLink = columns.kind !== "user";
  const hasOnlyTitlesAbove = above.every((row) => isTitle(row, columns.names.filter(Boolean).length));
  if (!given) return isLink || hasOnlyTitlesAbove;
  const words = (names: string[]) => names.map(plainWord).sort().join();
  return hasOnlyTitlesAbove && ((isLink && columns.errors.length === 0) || words(columns.names) === words(given.names));
}

function fitOf(rows: Row[], width: number, delimiter: string, cellCount: number): number {
  const fits = (row: Row) =>
    isSpaces(delimiter)
      ? filled(row) === width || (row.cells.length === cellCount && filled(row) < width)
      : filled(row) <= width && row.cells.length >= Math.min(2, width);
  return rows.length === 0 ? 0.5 : rows.filter(fits).length / rows.length;
}

/** Titles are left out silently, but not what may be data, as when a file was sorted with its header. */
function reportRowsAbove(file: string, { above, header, delimiter }: Candidate, problems: Problems): void {
  if (!header) return;
  const hasShape = (row: Row) =>
    isSpaces(delimiter) ? filled(row) === filled(header) : row.cells.length === header.cells.length;
  const doubtful = above.filter((row) => hasShape(row) && filled(row) >= Math.min(2, filled(header)));
  const [first] = doubtful;
  if (!first) return;
  const place = { file, line: first.line, column: 1 };
  const adjoins = doubtful.at(-1)?.line === header.line - 1;
  if (adjoins && doubtful.filter((row) => !isTitle(row, 2)).length > 1) {
    problems.add("error", place, `These look like rows of data, but the header is below them, on line ${header.line}.`);
  } else {
    problems.add("note", place, `What is above the header on line ${header.line} is taken for a title, and left out.`);
  }
}
