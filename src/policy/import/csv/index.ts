import { cycles } from "../cycles.js";
import { Gathering, type Imported } from "../gathering.js";
import type { IdKind } from "../ids.js";
import { type Place, quoted } from "../problems.js";
import { readText, type SourceFile } from "../text.js";
import { readAssignments } from "./assignments.js";
import { readUsers } from "./attrs.js";
import type { Column, TableKind } from "./columns.js";
import { findLayout } from "./layout.js";
import type { CsvOptions } from "./options.js";
import { type Row, TableText } from "./rows.js";
import { type Import, Table } from "./table.js";

export type { CsvOptions };

/** Makes one policy of any number of tables. */
export function importCsv(files: SourceFile[], options: CsvOptions = {}): Imported {
  const gathering = new Gathering(files, { exact: false });
  const { problems, draft, ids } = gathering;
  const into: Import = { options, problems, draft, ids, hierarchy: new Map() };
  for (const file of files) readTable(file, into);
  reportCycles(into);
  return gathering.finish();
}

function readTable(file: SourceFile, into: Import): void {
  const { options, problems } = into;
  const text = readText(file, options.encoding, problems);
  if (text === undefined) return;
  const layout = findLayout(file.name, text, options, problems);
  if (!layout) return;

  const table = new Table(new TableText(file.name, text), layout, into);
  const { kind, names, errors, remarks } = layout.columns;
  for (const { index, message } of errors) problems.add("error", table.headerPlace(index), message);
  for (const index of remarks) {
    problems.add("note", table.headerPlace(index), `The column ${quoted(names[index] ?? "")} is left out.`);
  }
  readRows(kind, table);
}

function readRows(kind: TableKind, table: Table): void {
  const { draft, hierarchy } = table.into;
  switch (kind) {
    case "user":
      readUsers(table);
      break;
    case "user,role":
    case "group,role":
      readAssignments(table, kind === "user,role" ? "user" : "group");
      break;
    case "user,permission":
    case "role,permission": {
      const holder = kind === "user,permission" ? "user" : "role";
      table.forEachRow((row) => {
        const id = table.id(row, holder, holder);
        const permission = table.id(row, "permission", "permission");
        if (id === undefined) return;
        // The user or role exists even if the permission cannot be carried over.
        if (permission === undefined) (holder === "user" ? draft.users : draft.roles).declare(id);
        else draft.permit(holder, id, permission);
      });
      break;
    }
    case "group,user":
      forEachPair(table, ["group", "group"], ["user", "user"], (group, user) => {
        draft.join(group, user);
      });
      break;
    case "senior,junior":
      forEachPair(table, ["senior", "role"], ["junior", "role"], (senior, junior, row) => {
        draft.inherit(senior, junior);
        const juniors = hierarchy.get(senior) ?? new Map<string, () => Place>();
        hierarchy.set(
          senior,
          juniors.set(junior, () => table.place(row, "junior")),
        );
      });
  }
}

type Side = [Column, IdKind];

function forEachPair(table: Table, left: Side, right: Side, onPair: (a: string, b: string, row: Row) => void): void {
  table.forEachRow((row) => {
    const a = table.id(row, ...left);
    const b = table.id(row, ...right);
    if (a !== undefined && b !== undefined) onPair(a, b, row);
  });
}

const LONGEST_SHOWN_CYCLE = 8;

function reportCycles({ hierarchy, problems }: Import): void {
  for (const cycle of cycles(hierarchy)) {
    const [senior = "", junior = ""] = cycle.slice(-2);
    const where = hierarchy.get(senior)?.get(junior);
    const shown =
      cycle.length > LONGEST_SHOWN_CYCLE
        ? [...cycle.slice(0, 3).map(quoted), "…", quoted(senior), quoted(junior)]
        : cycle.map(quoted);
    if (where) problems.add("error", where(), `A role would be its own senior: ${shown.join(" > ")}.`);
  }
}
