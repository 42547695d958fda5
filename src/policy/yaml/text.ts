import { readFile } from "node:fs/promises";
import iconv from "iconv-lite";
import { placesIn, UnreadableFile, whyUnreadable } from "../faults.js";
import { gunzip, isGzip } from "../gzip.js";

const LARGEST_MB = 256;
const TOO_LARGE = `it holds more than ${LARGEST_MB} MB`;

const UNPACKING_FAULTS = new Map([
  ["ERR_FS_FILE_TOO_LARGE", TOO_LARGE],
  ["ERR_BUFFER_TOO_LARGE", TOO_LARGE],
  ["Z_DATA_ERROR", "its gzip data is damaged"],
  ["Z_BUF_ERROR", "its gzip data is cut short"],
]);

/** As YAML 1.2 tells them: by the byte order mark, or by the zeros of a first character that is ASCII. */
const ENCODINGS = Object.entries({
  "utf-32be": /^(0000feff|000000)/,
  "utf-32le": /^(fffe0000|..000000)/,
  "utf-16be": /^(feff|00)/,
  "utf-16le": /^(fffe|..00)/,
});

/** A file's text, unzipped and decoded, with `\n` for every line end. */
export async function readText(file: string): Promise<string> {
  const bytes = await readBytes(file);
  const head = bytes.toString("hex", 0, 4);
  const encoding = ENCODINGS.find(([, signature]) => signature.test(head))?.[0] ?? "utf-8";
  const text = iconv
    .decode(bytes, encoding)
    .replace(/\r\r?\n?/g, (end) => (end === "\r\r" ? "\n\n" : "\n"))
    // Old Windows programs end a file with Ctrl-Z.
    // eslint-disable-next-line no-control-regex
    .replace(/\x1a\n?$/, "");

  // A name read in the wrong encoding would be another person's id.
  const damage = text.search(/[\uFFFD\0]|\p{Surrogate}/u);
  if (damage < 0) return text;
  const { line, column } = placesIn(file, text)(damage);
  const why = `the character there is damaged, or is not ${encoding.toUpperCase()}; save the file as UTF-8`;
  throw new UnreadableFile(`${file}:${line}:${column}`, why);
}

async function readBytes(file: string): Promise<Buffer> {
  let bytes: Buffer;
  try {
    bytes = await readFile(file);
    if (isGzip(bytes)) bytes = gunzip(bytes, LARGEST_MB * 1e6);
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    throw new UnreadableFile(file, UNPACKING_FAULTS.get(code) ?? whyUnreadable(error));
  }
  if (bytes.length > LARGEST_MB * 1e6) throw new UnreadableFile(file, TOO_LARGE);
  return bytes;
}
