import type { AttrValue } from "../draft.js";
import { quoted } from "../problems.js";
import { attrName } from "./columns.js";
import { possibleOrders, readDate, settleDay } from "./dates.js";
import { DECIMALS, readNumber } from "./numbers.js";
import type { Row } from "./rows.js";
import type { Table } from "./table.js";

type Reading = (text: string) => AttrValue | { fault: string };

/** Expressions compare these with ids, and a number never equals an id. */
const NAMES_AN_ID = /(^|_)(id|code|zip|postcode|phone|manager|supervisor|owner)$|[a-z](Id|ID|Code)$/;
const NAMES_A_LINK = /role|permission|group/i;
const NAMES_A_STATUS = /^(is_?)?(disabled|enabled|active|inactive|suspended|locked|status)$/i;

/** Reads a table of users and their attributes. A column has one type, so it is read whole first. */
export function readUsers(table: Table): void {
  const { draft, problems } = table.into;
  const users: { id: string; row: Row }[] = [];
  table.forEachRow((row) => {
    const id = table.id(row, "user", "user");
    if (id === undefined) return;
    draft.users.declare(id);
    users.push({ id, row });
  });

  for (const [name, index] of table.columns.attrs) {
    if (NAMES_A_STATUS.test(name)) {
      problems.add("note", table.headerPlace(index), `${quoted(name)} becomes an attribute, and disables nobody.`);
    } else if (NAMES_A_LINK.test(name)) {
      problems.add("note", table.headerPlace(index), `${quoted(name)} becomes an attribute, and gives no access.`);
    }
    const cells = users.flatMap(({ id, row }) => (row.cells[index] ? [{ id, row, text: row.cells[index] }] : []));
    const read = readingFor(name, cells, table);
    for (const { id, row, text } of cells) {
      const { attrs } = draft.users.declare(id);
      const value = read(text);
      const earlier = attrs.get(name);
      if (typeof value === "object") {
        const advice = `To keep the column as it is, give --text ${name}.`;
        problems.add("error", table.place(row, index), `${quoted(text)} ${value.fault}. ${advice}`);
      } else if (earlier !== undefined && earlier !== value) {
        const message = `${quoted(id)} already has the ${quoted(name)} ${quoted(String(earlier))}, not ${quoted(text)}.`;
        problems.add("error", table.place(row, index), message);
      } else attrs.set(name, value);
    }
  }
}

const asText: Reading = (text) => text.normalize("NFC");

function readingFor(name: string, cells: { row: Row; text: string }[], table: Table): Reading {
  const { options, problems } = table.into;
  if (NAMES_AN_ID.test(name) || options.text?.some((kept) => kept === name || attrName(kept) === name)) return asText;
  const texts = [...new Set(cells.map(({ text }) => text))];
  const reading = asBooleans(texts) ?? asNumbers(texts, table) ?? asDays(texts, table);
  if (reading) return reading;

  const odd = cells.filter(({ text }) => DECIMALS.every((decimal) => readNumber(text, decimal) === undefined));
  if (odd[0] && odd.length <= cells.length / 2) {
    const message = `${quoted(odd[0].text)} is not a number, so the whole column ${quoted(name)} stays text.`;
    problems.add("note", table.place(odd[0].row, table.columns.attrs.get(name) ?? 0), message);
  }
  return asText;
}

function asBooleans(texts: string[]): Reading | undefined {
  return texts.every((text) => /^(true|false)$/i.test(text)) ? (text) => text.toLowerCase() === "true" : undefined;
}

function asNumbers(texts: string[], { delimiter, into }: Table): Reading | undefined {
  const allowed = into.options.decimal ? [into.options.decimal] : DECIMALS;
  const decimals = allowed.filter((decimal) => texts.every((text) => readNumber(text, decimal) !== undefined));
  if (decimals.length === 0) return undefined;
  return (text) => {
    const [first = 0, second = first] = decimals.map((decimal) => readNumber(text, decimal));
    // Where the comma is the decimal mark, spreadsheets separate cells with something else.
    if (first === second || (delimiter === "," && !text.includes(","))) return first;
    return { fault: `is ambiguous: it could be ${first} (--decimal point) or ${second} (--decimal comma)` };
  };
}

/** Days become YYYY-MM-DD, which expressions can compare as text. A short year stays: it may be a year of birth. */
function asDays(texts: string[], { into }: Table): Reading | undefined {
  const dates = new Map<string, NonNullable<ReturnType<typeof readDate>>>();
  for (const text of texts) {
    const date = readDate(text);
    if (!date || date.hasShortYear || date.offset || (date.time ?? "00:00:00") !== "00:00:00") return undefined;
    dates.set(text, date);
  }
  const orders = into.options.dateOrder ? [into.options.dateOrder] : possibleOrders(dates.values());
  const days = new Map([...dates].map(([text, date]) => [text, settleDay(date, orders)]));
  return (text) => days.get(text) ?? text;
}
