import type { PolicyDraft } from "../draft.js";
import type { IdKind, Ids } from "../ids.js";
import { type Place, type Problems, quoted } from "../problems.js";
import { type Column, type Columns, isPlainHeader, plainWord } from "./columns.js";
import type { Layout } from "./layout.js";
import type { CsvOptions } from "./options.js";
import { isSpaces, type Row, type TableText } from "./rows.js";

/** What all the tables of one import share. */
export interface Import {
  options: CsvOptions;
  draft: PolicyDraft;
  ids: Ids;
  problems: Problems;
  /** From senior to junior to where that was said. */
  hierarchy: Map<string, Map<string, () => Place>>;
}

const TOTAL = /^(Total|TOTAL|Subtotal|Grand [Tt]otal):?$/;
const PROGRESS_ROWS = 10_000;

/** A file whose layout is known: its rows of data, and their cells by meaning. */
export class Table {
  readonly columns: Columns;
  readonly delimiter: string;

  constructor(
    private readonly text: TableText,
    private readonly layout: Layout,
    readonly into: Import,
  ) {
    this.columns = layout.columns;
    this.delimiter = layout.delimiter;
  }

  /** Calls back with each row of data that has the table's shape, and reports the others. */
  forEachRow(onRow: (row: Row) => void): void {
    const { problems, options } = this.into;
    let count = 0;
    this.text.read(this.delimiter, {
      onRow: (raw) => {
        if (raw.line < this.layout.firstLine) return;
        const row = this.#aligned(raw);
        if (!this.#repeatsHeader(row) && !this.#isFooter(row) && this.#hasShape(row)) onRow(row);
        if (++count % PROGRESS_ROWS === 0) options.onProgress?.(this.text.file, count);
      },
      onBadQuote: (line, message) => {
        if (line >= this.layout.firstLine) problems.add("error", this.text.placeOfQuote(line, this.delimiter), message);
      },
    });
    if (count === 0) problems.add("note", this.headerPlace(0), "The table has no rows.");
  }

  cell(row: Row, column: Column): string {
    return row.cells[this.columns.at[column] ?? -1] ?? "";
  }

  id(row: Row, column: Column, kind: IdKind): string | undefined {
    const name = this.cell(row, column);
    const where = () => this.place(row, column);
    const header = this.columns.names[this.columns.at[column] ?? -1] ?? "";
    if (name === "") {
      this.into.problems.add("error", where(), `The ${column} is missing.`);
    } else if (/s$/i.test(header) && /[,;|]/.test(name)) {
      const advice = `Give each a row of its own or, if it is one id, give --rename ${quoted(`${header}=${column}`)}.`;
      this.into.problems.add("error", where(), `${quoted(name)} looks like a list. ${advice}`);
    } else return this.into.ids.id(kind, name, where);
    return undefined;
  }

  place(row: Row, column: Column | number): Place {
    return this.text.placeOf(row, typeof column === "number" ? column : (this.columns.at[column] ?? 0), this.delimiter);
  }

  headerPlace(index: number): Place {
    const { header, firstLine } = this.layout;
    return header ? this.place(this.#aligned(header), index) : { file: this.text.file, line: firstLine, column: 1 };
  }

  /** Several spaces are one separator, unless the row has exactly one between each two columns. */
  #aligned(row: Row): Row {
    if (!isSpaces(this.delimiter)) return row;
    const width = this.columns.names.length;
    const isExact = row.cells.length === width && this.layout.header?.cells.length === width;
    return isExact ? row : { line: row.line, cells: row.cells.filter(Boolean) };
  }

  /** As in exports that were joined, or printed by the page. */
  #repeatsHeader({ cells }: Row): boolean {
    const header = this.layout.header?.cells;
    if (!header || !header.includes(cells[0] ?? "")) return false;
    const words = (row: string[]) => row.filter(Boolean).map(plainWord).join();
    return words(cells) === words(header);
  }

  #isFooter(row: Row): boolean {
    const [first = "", ...rest] = row.cells;
    // The end of a table that was copied out of Markdown.
    if (first === "```") return !rest.some(Boolean);
    if (!TOTAL.test(first) || rest.some((cell) => /\p{L}/u.test(cell))) return false;
    this.into.problems.add("note", this.place(row, 0), "This row is taken for a total, and left out.");
    return true;
  }

  #hasShape(row: Row): boolean {
    const { names } = this.columns;
    const { cells } = row;
    const fail = (index: number, message: string) => {
      this.into.problems.add("error", this.place(row, index), message);
      return false;
    };
    if (isPlainHeader(cells))
      return fail(0, "This looks like the header of another table; give each a file of its own.");
    const stray = cells.findIndex((cell, index) => cell !== "" && !names[index]);
    if (stray >= 0) {
      const advice = `Name the column, or put a cell that has ${quoted(this.delimiter)} in it in quotes.`;
      return fail(stray, `${quoted(cells[stray] ?? "")} is in no column of ${names.filter(Boolean).join()}. ${advice}`);
    }
    if (isSpaces(this.delimiter) && cells.length < names.length) {
      return fail(cells.length, `The row has ${cells.length} of the ${names.length} cells ${names.join()}.`);
    }
    return true;
  }
}
