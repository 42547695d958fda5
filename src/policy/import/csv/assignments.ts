import type { Assignment } from "../draft.js";
import { quoted } from "../problems.js";
import { instantOf, possibleOrders, readDate, settleDay, type WrittenDate } from "./dates.js";
import type { Row } from "./rows.js";
import type { Table } from "./table.js";

const LIMITS = ["from", "until"] as const;
type Instant = string | { fault: string };

/** Reads a `user,role` or `group,role` table. */
export function readAssignments(table: Table, kind: "user" | "group"): void {
  const { draft, ids, problems } = table.into;
  // One date can settle how all the others are read, so rows with dates wait for the end of the file.
  const dated: { row: Row; assignment: Assignment | undefined }[] = [];
  const written = new Map<string, WrittenDate | undefined>();

  table.forEachRow((row) => {
    const id = table.id(row, kind, kind);
    const role = table.id(row, "role", "role");
    const path = table.cell(row, "scope");
    const scope = path === "" ? undefined : ids.scope(path, () => table.place(row, "scope"));
    const isSound = id !== undefined && role !== undefined && (path === "" || scope !== undefined);
    const assignment = isSound ? { holder: { kind, id }, role, scope } : undefined;
    const dates = LIMITS.map((column) => table.cell(row, column)).filter(Boolean);
    for (const text of dates) if (!written.has(text)) written.set(text, readDate(text));
    if (dates.length > 0) dated.push({ row, assignment });
    else if (assignment) draft.assign(assignment);
  });

  const instants = settleInstants(written, table);
  for (const { row, assignment } of dated) {
    const [from, until] = LIMITS.map((column) => {
      const text = table.cell(row, column);
      const instant = instants.get(text);
      if (typeof instant === "object")
        problems.add("error", table.place(row, column), `${quoted(text)} ${instant.fault}.`);
      return instant;
    });
    if (typeof from === "object" || typeof until === "object") continue;
    if (from && until && Date.parse(until) <= Date.parse(from)) {
      problems.add(
        "error",
        table.place(row, "until"),
        `The assignment ends (${until}) no later than it begins (${from}).`,
      );
    } else if (assignment) draft.assign({ ...assignment, from, until });
  }
}

function settleInstants(written: Map<string, WrittenDate | undefined>, table: Table): Map<string, Instant> {
  const { dateOrder, timeZone = "UTC" } = table.into.options;
  const orders = dateOrder ? [dateOrder] : possibleOrders(written.values());
  const settle = (text: string, date: WrittenDate | undefined): Instant => {
    if (!date) {
      return /^\d{5}([.,]\d+)?$/.test(text)
        ? { fault: "looks like a spreadsheet's number for a day; format the column as dates and save it again" }
        : { fault: "is not a date; write 2031-03-04 or 2031-03-04T09:00:00Z, or leave it empty for no limit" };
    }
    const day = settleDay(date, orders);
    return typeof day === "string" ? instantOf(day, date, timeZone) : day;
  };
  return new Map([...written].map(([text, date]) => [text, settle(text, date)]));
}
