import { z } from "zod";
import { isObject, LocumError, REFUSAL_CODES, type Change, type TableName } from "../../model/index.js";
import { FORMAT, type CopiedEvent } from "../../store/index.js";
import { refusedFile, VERSION } from "./file.js";
import { RECORDS } from "./records.js";
import { count, id, ids, instant, note, text, token } from "./values.js";

const table = z.enum(Object.keys(RECORDS) as TableName[]);

const HEADER = z.strictObject({
  locumBackup: z.literal(VERSION),
  format: z.int().min(1),
  tenant: text,
  revision: count,
  token,
  position: count,
  at: instant,
});

/** The first line: whose backup it is, and where its log ends. */
export type Header = z.infer<typeof HEADER>;

/** It restricts nothing, so a field that is added to refusals passes as it is. */
const refusal = z.looseObject({
  code: z.enum(REFUSAL_CODES),
  message: text,
  rule: text.exactOptional(),
  constraint: text.exactOptional(),
  path: z.array(z.union([text, z.number()])).exactOptional(),
});

/** An event without its input and changes, which have lines of their own. */
export type Facts = Omit<CopiedEvent, "input" | "changes">;

const EVENT: z.ZodType<Facts> = z.strictObject({
  format: z.int().min(1).max(FORMAT),
  position: count,
  revision: count.nullable(),
  token,
  at: instant,
  actor: note,
  actedAs: note,
  actingFor: text.exactOptional(),
  key: note,
  command: text,
  refused: z.strictObject({ refusals: z.array(refusal), count }).nullable(),
  unknown: z.strictObject({ users: ids, grants: ids }).exactOptional(),
} satisfies Record<keyof Facts, unknown>);

const either = z.unknown();
const cause = z.enum(["COMMAND", "SETTLING", "CONSTRAINT", "TIME"]);

/** Each kind of line, by a key that no other has. */
const LINES = {
  record: z.strictObject({ table, record: either }),
  closedSession: z.strictObject({ closedSession: id }),
  event: z.strictObject({ event: EVENT }),
  input: z.strictObject({ input: text }),
  change: z.strictObject({ change: z.strictObject({ table, key: id, before: either, after: either, cause }) }),
};
const KINDS = Object.keys(LINES) as (keyof typeof LINES)[];

type Stored = { [T in TableName]: { table: T; record: NonNullable<Change<T>["after"]> } }[TableName];

/** Any line between the header and the checksum. */
export type Line = Stored | { closedSession: string } | { event: Facts } | { input: string } | { change: Change };

const decoder = new TextDecoder("utf-8", { fatal: true });

function objectIn(bytes: Buffer): Record<string, unknown> {
  let value: unknown;
  try {
    value = JSON.parse(decoder.decode(bytes));
  } catch {
    throw refusedFile("It is not JSON in UTF-8.");
  }
  if (isObject(value)) return value;
  throw refusedFile("It is not a JSON object.");
}

/** The value itself is kept, and not zod's copy, so that what is stored is what was read. */
function mustFit(shape: z.ZodType, value: unknown, ...where: string[]): void {
  const issue = shape.safeParse(value).error?.issues[0];
  if (issue) throw refusedFile(`${[...where, ...issue.path].join(".") || "It"}: ${issue.message.slice(0, 200)}.`);
}

/** Said before anything else is checked, since a later version may lay out all the rest in another way. */
export class NewerBackup extends LocumError {
  constructor(what: string, found: number, known: number) {
    super(
      "INVALID",
      `The backup is of ${what} ${found}, and this version of Locum reads up to ${known}. Upgrade Locum.`,
    );
  }
}

export function readHeader(bytes: Buffer): Header {
  const header = objectIn(bytes);
  const { locumBackup: version, format } = header;
  if (typeof version === "number" && version > VERSION) throw new NewerBackup("file version", version, VERSION);
  if (typeof format === "number" && format > FORMAT) throw new NewerBackup("format", format, FORMAT);
  mustFit(HEADER, header);
  return header as Header;
}

export function readLine(bytes: Buffer): Line {
  const object = objectIn(bytes);
  const kind = KINDS.find((each) => each in object);
  if (!kind) throw refusedFile("It is of no known kind.");
  mustFit(LINES[kind], object);
  const line = object as Line;
  if ("record" in line) mustFit(RECORDS[line.table], line.record, line.table);
  if ("change" in line) {
    for (const side of ["before", "after"] as const) {
      if (line.change[side] !== null) mustFit(RECORDS[line.change.table], line.change[side], "change", side);
    }
  }
  return line;
}
