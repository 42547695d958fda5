import { type Problems, quoted, startOf } from "../problems.js";
import { type Columns, plainWord, readColumns, TABLE_KINDS } from "./columns.js";
import type { CsvOptions } from "./options.js";
import { isSpaces, type Row, SPACES, TableText, WIDE_SPACES } from "./rows.js";

/** In order of preference. */
const DELIMITERS = [",", ";", "\t", "|", SPACES, WIDE_SPACES];
const SAMPLE_LINES = 200;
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
}

const filled = ({ cells }: Row) => cells.filter(Boolean).length;

/** Finds the delimiter and the header together: each shows the other. */
export function findLayout(file: string, text: string, options: CsvOptions, problems: Problems): Layout | undefined {
  const sample = new TableText(
    file,
    (text.match(/^\s*/)?.[0] ?? "") + text.trimStart().split("\n", SAMPLE_LINES).join("\n"),
  );
  const delimiters =
    options.delimiter === SPACES ? [SPACES, WIDE_SPACES] : options.delimiter ? [options.delimiter] : DELIMITERS;
  const candidates = delimiters.flatMap((delimiter) => {
    const rows: Row[] = [];
    sample.read(delimiter, { onRow: (row) => rows.push(row), onBadQuote: () => undefined });
    return candidateFor(rows, delimiter, options) ?? [];
  });
  const [best, second] = candidates.sort((a, b) => merit(b) - merit(a));
  const soundlyAmbiguous = best && second && !best.header && best.fit === 1 && merit(best) === merit(second);
  if (soundlyAmbiguous && !isSpaces(second.delimiter) && best.columns.names.length > 1) {
    const both = `${quoted(best.delimiter)} or by ${quoted(second.delimiter)}`;
    problems.add("error", startOf(file), `The cells could be separated by ${both}. Give --delimiter.`);
    return undefined;
  }
  if (best) return best;

  const advice = "Give --columns if the file has no header, or --rename if it has other words for these.";
  const message = text.trim() === "" ? "The file is empty." : `No known header: expected ${TABLE_KINDS}. ${advice}`;
  problems.add("error", startOf(file), message);
  return undefined;
}

/** Spaces come last, since they also split titles and names: "User roles" is no header above "user,role". */
function merit({ columns, delimiter, header, fit }: Candidate): number {
  const isSplit = columns.names.filter(Boolean).length > 1;
  const isLink = header !== undefined && columns.kind !== "user";
  const isSound = columns.errors.length === 0;
  const doubt = isSpaces(delimiter) ? (header ? 3 : 0.25) : 0;
  return (header ? 2 : 0) + (isLink ? 1 : 0) + (isSplit ? 1 : 0) + (isSound ? 0.5 : 0) + 3 * fit - doubt;
}

function candidateFor(rows: Row[], delimiter: string, options: CsvOptions): Candidate | undefined {
  const renames = new Map(options.rename?.map(([from, to]) => [plainWord(from) || from, to]));
  const given = options.columns && readColumns(options.columns);
  const candidates = rows.slice(0, LATEST_HEADER_ROW).flatMap((row, index) => {
    const cells = isSpaces(delimiter) ? row.cells.filter(Boolean) : row.cells;
    const columns = readColumns(cells.map((cell) => renames.get(plainWord(cell) || cell) ?? cell));
    if (!columns || !standsOut(row, rows[index - 1], columns, given)) return [];
    const fit = fitOf(rows.slice(index + 1), filled(row), delimiter, row.cells.length);
    // Such as "user list" above a column of names, or the one header "user name".
    if (isSpaces(delimiter) && (fit < 0.5 || (columns.kind === "user" && readColumns([cells.join(" ")])))) return [];
    return [{ delimiter, columns, header: row, firstLine: row.line + 1, fit }];
  });
  const [best] = candidates.sort((a, b) => merit(b) - merit(a));
  if (best || !given) return best;

  const body = rows.slice(
    Math.max(
      0,
      rows.findIndex((row) => !/^#(\s|$)|^sep=/.test(row.cells[0] ?? "")),
    ),
  );
  const fit = fitOf(body, given.names.length, delimiter, given.names.length);
  return { delimiter, columns: given, header: undefined, firstLine: body[0]?.line ?? 1, fit };
}

/** A row of data can look like a header: "ben,user". A real one is first, or unlike the row above it. */
function standsOut(row: Row, above: Row | undefined, columns: Columns, given: Columns | undefined): boolean {
  const isLink = columns.kind !== "user";
  if (given) {
    const words = (names: string[]) => names.map(plainWord).sort().join();
    const isSure = (isLink && columns.errors.length === 0) || words(columns.names) === words(given.names);
    return isSure && (!above || filled(above) < filled(row) || above.line < row.line - 1);
  }
  if (isLink || !above) return true;
  const isTitle = /^#|:$/.test(above.cells[0] ?? "") || filled(above) !== filled(row) || filled(row) === 1;
  return isTitle || above.line < row.line - 1;
}

function fitOf(rows: Row[], width: number, delimiter: string, cellCount: number): number {
  const fits = (row: Row) =>
    isSpaces(delimiter)
      ? filled(row) === width || (row.cells.length === cellCount && filled(row) < width)
      : filled(row) <= width && row.cells.length >= Math.min(2, width);
  return rows.length === 0 ? 0.99 : rows.filter(fits).length / rows.length;
}
