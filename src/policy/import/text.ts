import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { gunzip, GzipBomb, isGzip } from "../gzip.js";
import { type Place, type Problems, startOf } from "./problems.js";

export interface SourceFile {
  name: string;
  bytes: Buffer;
}

/** Just under the longest string that Node can hold. */
const LARGEST_MB = 500;

/** Old Windows programs end a file with Ctrl-Z. */
// eslint-disable-next-line no-control-regex
const END_OF_FILE = /\x1a\n?$/;

/** UTF-32 comes first, since its mark begins with UTF-16's. */
const BYTE_ORDER_MARKS = {
  "utf-32le": "fffe0000",
  "utf-32be": "0000feff",
  "utf-8": "efbbbf",
  "utf-16le": "fffe",
  "utf-16be": "feff",
};

const NOT_TEXT = {
  "a workbook or a zip archive; save the sheet as CSV": "504b0304",
  "an Excel workbook; save the sheet as CSV": "d0cf11e0",
  "a PDF, not a table": "255044462d",
};

export const isEncoding = (name: string): boolean => iconv.encodingExists(name);

const beginsWith = (bytes: Buffer, hex: string) => bytes.toString("hex", 0, hex.length / 2) === hex;
const recognise = (bytes: Buffer, signatures: Record<string, string>) =>
  Object.entries(signatures).find(([, hex]) => beginsWith(bytes, hex))?.[0];

/** A file's text, unzipped and decoded, with `\n` for every line end. Undefined if it has none: see `problems`. */
export function readText(file: SourceFile, encoding: string | undefined, problems: Problems): string | undefined {
  const bytes = unzip(file, problems);
  if (!bytes) return undefined;
  const other = recognise(bytes, NOT_TEXT);
  if (other) {
    problems.add("error", startOf(file.name), `This is ${other}.`);
    return undefined;
  }

  const stated = recognise(bytes, BYTE_ORDER_MARKS) ?? encoding;
  const chosen = stated ?? guessEncoding(bytes);

  const text = iconv
    .decode(bytes, chosen)
    .replace(/\r+\n|\r/g, "\n")
    .replace(END_OF_FILE, "");
  const damage = text.search(/[\uFFFD\0]|\p{Surrogate}/u);
  const at = (offset: number) => placeOf(file.name, text, offset);
  if (damage >= 0) {
    const message = `A character is damaged, or is not ${chosen} text. If the encoding is another, give --encoding.`;
    problems.add("error", at(damage), message);
    return undefined;
  }
  if (!stated && chosen === "windows-1252") {
    const first = text.search(/\P{ASCII}/u);
    const message = `Not UTF-8, so read as Windows-1252. If "${text.charAt(first)}" is wrong here, give --encoding.`;
    problems.add("note", at(first), message);
  }
  return text;
}

function unzip({ name, bytes }: SourceFile, problems: Problems): Buffer | undefined {
  const tooLarge = `The file holds more than ${LARGEST_MB} MB; split it.`;
  try {
    const plain = isGzip(bytes) ? gunzip(bytes, LARGEST_MB * 1e6) : bytes;
    if (plain.length <= LARGEST_MB * 1e6) return plain;
    problems.add("error", startOf(name), tooLarge);
  } catch (error) {
    const what = error instanceof GzipBomb ? "The file is not read" : "The gzip data is damaged";
    problems.add(
      "error",
      startOf(name),
      error instanceof RangeError ? tooLarge : `${what}: ${(error as Error).message}.`,
    );
  }
  return undefined;
}

function guessEncoding(bytes: Buffer): string {
  // Without its mark, UTF-16 shows by the zero byte of each ASCII character.
  const head = bytes.subarray(0, 2000);
  const zerosAt = (parity: number) => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zerosAt(1) > head.length / 8) return "utf-16le";
  if (zerosAt(0) > head.length / 8) return "utf-16be";
  if (isUtf8(bytes)) return "utf-8";
  // UTF-8 with a few foreign bytes is damaged UTF-8: as Windows-1252 its sound names would be garbled.
  return /[^\p{ASCII}\uFFFD]/u.test(bytes.toString()) ? "utf-8" : "windows-1252";
}

function placeOf(file: string, text: string, offset: number): Place {
  const before = text.slice(0, offset);
  return { file, line: before.split("\n").length, column: offset - before.lastIndexOf("\n") };
}
