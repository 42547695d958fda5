/** Lines and columns count from 1, and a column counts characters. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface Fault extends Place {
  readonly message: string;
}

export function formatFault({ file, line, column, message }: Fault): string {
  return `${file}:${line}:${column}: ${message}`;
}

/** Each once, as they come in their files. */
export function inOrder(faults: readonly Fault[]): Fault[] {
  const unique = new Map(faults.map((fault) => [formatFault(fault), fault]));
  const files = [...new Set(faults.map(({ file }) => file))];
  return [...unique.values()].sort(
    (a, b) => files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column,
  );
}

/** All that is wrong with what a file says. */
export class FileFaults extends Error {
  override readonly name = "FileFaults";
  readonly faults: readonly Fault[];

  constructor(faults: readonly Fault[]) {
    const ordered = inOrder(faults);
    super(ordered.map(formatFault).join("\n"));
    this.faults = ordered;
  }
}

/** A file that is missing, or is not text. */
export class UnreadableFile extends Error {
  override readonly name = "UnreadableFile";

  constructor(file: string, why: string) {
    super(`Cannot read ${file}: ${why}.`);
  }
}

const SYSTEM_FAULTS = new Map([
  ["ENOENT", "there is no such file"],
  ["EISDIR", "it is a directory"],
  ["EACCES", "permission is denied"],
]);

/** An error of the file system, in plain words. */
export function whyUnreadable(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return SYSTEM_FAULTS.get(code) ?? message;
}

/** Turns offsets in a text into places. */
export function placesIn(file: string, text: string): (offset: number) => Place {
  let starts: number[] | undefined;
  let previous = { offset: 0, line: 1, column: 1 };
  const hasPairs = /[\uD800-\uDBFF]/.test(text);
  return (offset) => {
    starts ??= [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
    let [line, after] = [0, starts.length];
    while (after - line > 1) {
      const middle = (line + after) >> 1;
      if ((starts[middle] ?? 0) <= offset) line = middle;
      else after = middle;
    }
    // Counting goes on from the last place, because minified JSON is one long line.
    const onward = previous.line === line + 1 && previous.offset <= offset;
    const from = onward ? previous : { offset: starts[line] ?? 0, column: 1 };
    const passed = hasPairs ? Array.from(text.slice(from.offset, offset)).length : offset - from.offset;
    previous = { offset, line: line + 1, column: from.column + passed };
    return { file, line: previous.line, column: previous.column };
  };
}
