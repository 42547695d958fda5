import { CsvError, parse } from "csv-parse/sync";
import type { Place } from "../problems.js";

/** Stands for any run of spaces or tabs. */
export const SPACES = " ";
/** Columns lined up with two spaces or more, so that a cell may have single ones in it. */
export const WIDE_SPACES = "  ";

export const isSpaces = (delimiter: string): boolean => delimiter === SPACES || delimiter === WIDE_SPACES;

export interface Row {
  line: number;
  /** Unquoted and trimmed. */
  cells: string[];
}

interface Reader {
  onRow(row: Row): void;
  onBadQuote(line: number, message: string): void;
}

const STRAY = /^[\s\u200B]+|(?<![\s\u200B])[\s\u200B]+$/g;

/** A table's text, which can be read as rows under any delimiter. */
export class TableText {
  readonly #bytes: Buffer;
  #lineStarts: number[] | undefined;

  constructor(
    readonly file: string,
    text: string,
  ) {
    this.#bytes = Buffer.from(text);
  }

  /** Reads every row that has something in it. After a bad quote it goes on with the next line. */
  read(delimiter: string, reader: Reader): void {
    const delimiters = delimiter === SPACES ? [" ", "\t"] : [delimiter];
    let line = 1;
    for (let offset = 0; offset < this.#bytes.length;) {
      try {
        parse(this.#bytes.subarray(offset), {
          delimiter: delimiters,
          record_delimiter: "\n",
          relax_column_count: true,
          trim: delimiter !== SPACES,
          on_record(record: string[]) {
            const cells = record.map((cell) => cell.replace(STRAY, ""));
            if (cells.some(Boolean)) reader.onRow({ line, cells });
            line += 1;
            for (const cell of record) if (cell.includes("\n")) line += cell.split("\n").length - 1;
            return null;
          },
        });
        return;
      } catch (error) {
        if (!(error instanceof CsvError)) throw error;
        reader.onBadQuote(line, quoteMessage(error));
        offset = this.#startOf(++line);
      }
    }
  }

  /** Where a cell begins, or the end of the row if it has no such cell. Only problems need this, so it is found late. */
  placeOf({ line, cells }: Row, index: number, delimiter: string): Place {
    const breaks = cells.join("").split("\n").length;
    const text = this.#bytes.toString("utf8", this.#startOf(line), this.#startOf(line + breaks)).replace(/\n$/, "");
    let offset = 0;
    for (const [position, cell] of cells.entries()) {
      if (isSpaces(delimiter) && cell === "") continue;
      while (text[offset] === " " || (text[offset] === "\t" && delimiter !== "\t")) offset++;
      if (position === index) break;
      offset = endOfCell(text, offset, delimiter);
    }
    const before = text.slice(0, offset).split("\n");
    return { file: this.file, line: line + before.length - 1, column: (before.at(-1) ?? "").length + 1 };
  }

  placeOfQuote(line: number, delimiter: string): Place {
    const text = this.#bytes.toString("utf8", this.#startOf(line), this.#startOf(line + 1));
    for (let offset = 0; offset < text.length;) {
      const end = endOfCell(text, offset, delimiter);
      const cell = text.slice(offset, end);
      if (!/^[^"]*$|^\s*"(?:[^"]|"")*"\s*[^"]?$/.test(cell)) {
        return { file: this.file, line, column: offset + cell.indexOf('"') + 1 };
      }
      offset = end;
    }
    return { file: this.file, line, column: text.indexOf('"') + 1 };
  }

  #startOf(line: number): number {
    if (!this.#lineStarts) {
      this.#lineStarts = [0];
      for (let at = this.#bytes.indexOf(10); at >= 0; at = this.#bytes.indexOf(10, at + 1))
        this.#lineStarts.push(at + 1);
    }
    return this.#lineStarts[line - 1] ?? this.#bytes.length;
  }
}

/** The offset just past the delimiter that ends a cell. */
function endOfCell(text: string, start: number, delimiter: string): number {
  let inQuotes = false;
  for (let offset = start; offset < text.length; offset++) {
    if (text[offset] === '"') inQuotes = !inQuotes;
    const ends = text.startsWith(delimiter, offset) || (delimiter === SPACES && text[offset] === "\t");
    if (ends && !inQuotes) return offset + delimiter.length;
  }
  return text.length;
}

function quoteMessage({ code }: CsvError): string {
  return code === "INVALID_OPENING_QUOTE"
    ? 'A cell has a quote in it, so it must be put in quotes, with that one doubled ("").'
    : "This quote is not closed at the end of its cell.";
}
