import { isObject } from "../json.js";
import type { InputPath } from "../refusal.js";
import type { CommandName } from "./requests.js";

/** The field that says what each command is about, where that is not `id`. Of two, the one that was given. */
const SUBJECTS: Partial<Record<CommandName, readonly string[]>> = {
  delegate: ["to"],
  request: ["onBehalfOf"],
  offboard: ["successor", "user"],
  suspend: ["items", "holder"],
  applyPolicy: ["document"],
  assign: ["role"],
  unassign: ["role"],
  grantPermission: ["permission", "ability"],
  revokePermission: ["permission", "ability"],
  addJunior: ["junior"],
  removeJunior: ["junior"],
  addMember: ["member"],
  removeMember: ["member"],
  recordFeedback: ["user"],
  activate: ["role", "grant"],
  deactivate: ["session"],
  fulfil: ["obligation"],
  createKey: ["user"],
};

/** Where a refusal points when no one term is at fault, but what the command would do. */
export function subjectOf(name: CommandName, input: unknown): InputPath {
  const fields = SUBJECTS[name] ?? ["id"];
  return [fields.find((field) => isObject(input) && (input[field] ?? null) !== null) ?? fields[0] ?? "id"];
}
