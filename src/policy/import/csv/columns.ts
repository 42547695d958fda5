import { distance } from "fastest-levenshtein";
import { quoted } from "../problems.js";

/** The words for each column, without case or punctuation. Of two in one header, the earlier here is the id. */
const WORDS = {
  user: "user username userid login loginname uid samaccountname userprincipalname upn account accountname member membername memberid principal subject employeeid employeenumber employee person useremail memberemail email emailaddress mail users usernames members",
  role: "role roleid rolename roles",
  permission: "permission permissionid permissionname privilege entitlement permissions privileges entitlements",
  group: "group groupid groupname usergroup groups",
  senior: "senior seniorrole",
  junior: "junior juniorrole juniors",
  scope: "scope",
  from: "from validfrom fromdate start startdate starts startsat begin effectivefrom effectivedate since",
  until:
    "until validuntil validto to todate untildate end enddate ends endsat effectiveto expires expiresat expireson expiry expirydate expiration expirationdate",
};
export type Column = keyof typeof WORDS;

const MEANINGS = new Map(
  Object.entries(WORDS).flatMap(([column, words]) =>
    words.split(" ").map((word, rank) => [word, { column: column as Column, rank }] as const),
  ),
);

/** Columns that cannot bear on who may do what. */
const REMARKS =
  /^(comments?|notes?|remarks?|reason|(role|group|permission)?description|(full|display|first|last)?name)$/;

/** A second name for the same thing, unlike "account" or "subject", which may well say where a role counts. */
const OTHER_NAMES = /^(?!account).*(name|id|mail|address|login|upn|number)$|^(user|role|group|permission|employee)$/;

const LINKS = ["user,role", "role,permission", "senior,junior", "group,user", "group,role", "user,permission"] as const;
export type TableKind = (typeof LINKS)[number] | "user";
export const TABLE_KINDS = `${LINKS.join("; ")}; or user with attributes`;
const TERMS: Column[] = ["scope", "from", "until"];

const SKIP = "-";
const ATTR_PREFIX = "attrs.";

export interface Columns {
  kind: TableKind;
  names: string[];
  at: Partial<Record<Column, number>>;
  /** From an attribute's name to its column. */
  attrs: Map<string, number>;
  /** Columns left out although nobody asked for it. */
  remarks: number[];
  errors: { index: number; message: string }[];
}

export const plainWord = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
const meaningOf = (name: string) => (name.startsWith(ATTR_PREFIX) ? undefined : MEANINGS.get(plainWord(name)));

/** Whether a row spells a header in our own words, which data hardly does. */
export function isPlainHeader(cells: string[]): boolean {
  const [first = "", second = ""] = cells;
  return Object.hasOwn(WORDS, first.toLowerCase()) && LINKS.some((kind) => kind === `${first},${second}`.toLowerCase());
}

/** What a header says, or undefined if it is not one of a table that can be imported. */
export function readColumns(names: string[]): Columns | undefined {
  const at: Columns["at"] = {};
  const ranked = names.flatMap((name, index) => {
    const meaning = meaningOf(name);
    return meaning ? [{ ...meaning, index }] : [];
  });
  for (const { column, index } of ranked.sort((a, b) => a.rank - b.rank)) at[column] ??= index;

  const link = LINKS.find((kind) => kind.split(",").every((column) => column in at));
  if (link) return linkColumns(link, names, at);
  return at.user === undefined ? undefined : userColumns(names, at.user);
}

function linkColumns(kind: TableKind, names: string[], found: Columns["at"]): Columns {
  const own = kind.split(",") as Column[];
  const allowed = own[1] === "role" ? [...own, ...TERMS] : own;
  const at = Object.fromEntries(Object.entries(found).filter(([column]) => allowed.includes(column as Column)));
  const columns: Columns = { kind, names, at, attrs: new Map(), remarks: [], errors: [] };
  for (const [index, name] of names.entries()) {
    if (name === "" || name === SKIP || Object.values(at).includes(index)) continue;
    const column = meaningOf(name)?.column;
    const rival = column && names[at[column] ?? -1];
    const isOtherName =
      rival !== undefined && OTHER_NAMES.test(plainWord(name)) && plainWord(rival) !== plainWord(name);
    if (isOtherName || REMARKS.test(plainWord(name))) {
      columns.remarks.push(index);
      continue;
    }
    // It may limit what the row gives, so leaving it out unasked could give more than the source does.
    const fault = rival ? `competes with ${quoted(rival)}` : `has no meaning in a ${kind} table`;
    const message = `The column ${quoted(name)} ${fault}. If it limits nothing, give --rename ${quoted(`${name}=${SKIP}`)}.`;
    columns.errors.push({ index, message });
  }
  return columns;
}

function userColumns(names: string[], user: number): Columns {
  const columns: Columns = { kind: "user", names, at: { user }, attrs: new Map(), remarks: [], errors: [] };
  for (const [index, name] of names.entries()) {
    if (index === user || name === "" || name === SKIP) continue;
    const attr = attrName(name);
    const meant = ["role", "permission", "group"].find((word) => distance(word, plainWord(name)) === 1);
    if (columns.attrs.has(attr) || plainWord(name) === plainWord(names[user] ?? "")) {
      columns.errors.push({ index, message: `The column ${quoted(name)} comes twice.` });
    } else if (meant) {
      const [asLink, asAttr] = [meant, ATTR_PREFIX + attr].map((to) => `--rename ${quoted(`${name}=${to}`)}`);
      columns.errors.push({
        index,
        message: `Is ${quoted(name)} meant to be "${meant}"? Give ${asLink} or ${asAttr}.`,
      });
    }
    columns.attrs.set(attr, index);
  }
  return columns;
}

/** A name that an expression can use after a dot, whichever way the header was capitalised. */
export function attrName(header: string): string {
  const name = header.normalize("NFC");
  if (name.startsWith(ATTR_PREFIX)) return name.slice(ATTR_PREFIX.length);
  if (/^[a-z_]\w*$/.test(name)) return name;
  return (
    name
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}_]+/gu)
      ?.join("_") ?? name
  );
}

/** What is wrong with the columns given for files without a header. */
export function columnsProblem(names: string[]): string | undefined {
  const columns = readColumns(names);
  if (!columns) return `They must be one of: ${TABLE_KINDS}.`;
  const [error] = columns.errors;
  return error && `${quoted(names[error.index] ?? "")} does not fit a ${columns.kind} table; "${SKIP}" skips a column.`;
}
