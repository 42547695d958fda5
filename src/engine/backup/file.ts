import { createHash } from "node:crypto";
import { LocumError } from "../../model/index.js";

/** The layout of the lines. What their records may hold is the store's format. */
export const VERSION = 1;

export type Bytes = AsyncIterable<Buffer> | Iterable<Buffer>;

const OPENING = Buffer.from('{"locumBackup":');
const CLOSING = Buffer.from('{"end":');
const FAILURE = Buffer.from('{"failed":');
const NEWLINE = 0x0a;
const RETURN = 0x0d;
/** A change holds a record twice, and one record can come from a whole policy. */
const LONGEST_LINE = 256 * 1024 * 1024;

const startsWith = (bytes: Buffer, start: Buffer) => start.equals(bytes.subarray(0, start.length));
const lastLine = (lines: number, sha256: string) => `${JSON.stringify({ end: { lines, sha256 } })}\n`;

export const refusedFile = (why: string) => new LocumError("INVALID", why);

/** What ends a backup that could not be completed, in place of the checksum. */
export const failureLine = (message: string) => `${JSON.stringify({ failed: message })}\n`;

/** A file that its writer gave up on. */
class Unfinished extends LocumError {
  constructor(readonly why: string) {
    super("INVALID", `The backup failed while it was taken, and is not whole: ${why}`);
  }
}

/** Gathers lines into pieces of a file, which it ends with their checksum. */
export class FileWriter {
  private readonly hash = createHash("sha256");
  private lines = 0;
  private pending = "";

  /** Whether there is enough for a piece. */
  add(line: object): boolean {
    this.pending += `${JSON.stringify(line)}\n`;
    this.lines++;
    return this.pending.length >= 64 * 1024;
  }

  take(): Buffer {
    const piece = Buffer.from(this.pending);
    this.pending = "";
    this.hash.update(piece);
    return piece;
  }

  /** Only after `take`. */
  end(): Buffer {
    return Buffer.from(lastLine(this.lines, this.hash.digest("hex")));
  }
}

function notABackup(start: Buffer): LocumError {
  if (start[0] === 0x1f && start[1] === 0x8b) return refusedFile("This is compressed with gzip. Unpack it first.");
  return refusedFile(
    [0xef, 0xfe, 0xff].includes(start[0] ?? 0)
      ? "This begins with a byte order mark: an editor or a shell has saved it as text, and so altered it."
      : `This is no backup of Locum's, or a tool has rewritten it: one begins with ${OPENING.toString()}`,
  );
}

/** Whole lines with their newlines, as many as each chunk completes. */
async function* split(chunks: Bytes): AsyncGenerator<Buffer[]> {
  let begun: Buffer[] = [];
  let [length, opening] = [0, Buffer.alloc(0)];
  for await (const chunk of chunks) {
    if (opening.length < OPENING.length) {
      opening = Buffer.concat([opening, chunk.subarray(0, OPENING.length - opening.length)]);
      if (!startsWith(OPENING, opening)) throw notABackup(opening);
    }
    const lines: Buffer[] = [];
    let start = 0;
    for (let end; (end = chunk.indexOf(NEWLINE, start) + 1) > 0; start = end) {
      const part = chunk.subarray(start, end);
      lines.push(length > 0 ? Buffer.concat([...begun, part]) : part);
      [begun, length] = [[], 0];
    }
    begun.push(chunk.subarray(start));
    length += chunk.length - start;
    if (length > LONGEST_LINE) throw refusedFile(`The backup has a line of over ${LONGEST_LINE} bytes.`);
    if (lines.length > 0) yield lines;
  }
  if (opening.length === 0) throw refusedFile("The backup is empty.");
  if (length > 0) yield [Buffer.concat(begun)];
}

function reasonIn(line: Buffer): string {
  try {
    return String((JSON.parse(line.toString()) as { failed: unknown }).failed);
  } catch {
    return "no reason is given.";
  }
}

/**
 * The lines of a file but its last, which it returns once it has proved that the file is whole. Until then nothing that
 * it has given can be trusted.
 */
export async function* wholeLines(chunks: Bytes): AsyncGenerator<Buffer[], Buffer> {
  const hash = createHash("sha256");
  let count = 0;
  let last: Buffer | undefined;
  for await (const lines of split(chunks)) {
    const content: Buffer[] = [];
    for (const line of lines) {
      if (last) throw refusedFile("The backup was altered: something follows its checksum.");
      // JSON escapes a carriage return, so one in the file was put there later.
      if (line.includes(RETURN)) throw refusedFile("The backup was altered: it has lines that end in CR or CR LF.");
      if (line.at(-1) !== NEWLINE) break;
      if (startsWith(line, FAILURE)) throw new Unfinished(reasonIn(line));
      if (startsWith(line, CLOSING)) last = line;
      else {
        hash.update(line);
        content.push(line);
      }
    }
    count += content.length;
    if (content.length > 0) yield content;
  }
  if (!last) throw refusedFile(`The backup is cut short: it stops after line ${count}, with no checksum.`);
  if (last.equals(Buffer.from(lastLine(count, hash.digest("hex"))))) return last;
  throw refusedFile("The backup was altered or damaged: it does not match its checksum.");
}

/** A file's own bytes. It throws in place of the checksum unless the file is whole. */
export async function* verified(chunks: Bytes): AsyncGenerator<Buffer> {
  const file = wholeLines(chunks);
  try {
    for (;;) {
      const next = await file.next();
      yield next.done ? next.value : Buffer.concat(next.value);
      if (next.done) return;
    }
  } finally {
    await file.return(Buffer.alloc(0));
  }
}
