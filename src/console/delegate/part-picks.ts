import type { Pick } from "../parts/Picker.js";
import type { Named } from "../words/names.js";
import type { Part } from "./draft.js";

const NOTES = { roles: "Role", abilities: "Set of permissions", permissions: "Permission" };
export const PART_KINDS = Object.keys(NOTES) as Part["kind"][];

/** Each kind has its own ids, so one list of them all needs keys. */
export const partOf = (kind: Part["kind"], { id, name }: Named): Part & Pick => ({
  id,
  name,
  kind,
  key: `${kind}:${id}`,
  note: NOTES[kind],
});
