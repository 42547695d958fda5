import type { z } from "zod";
import { invalidAt, refusalsOf, unknownKey } from "../input/faults.js";
import { fields, map } from "../input/fields.js";
import { isObject } from "../json.js";
import type { ModelLimits } from "../limits.js";
import type { InputPath, Refusal } from "../refusal.js";
import { quote } from "../words.js";
import { flatMapped, type Work } from "../work.js";
import { TERMS_BY_KIND } from "./constraint-terms.js";
import { entryShapes, type Entry, type Section } from "./entries.js";
import { SETTINGS } from "./settings.js";

export const SECTIONS = [
  "permissions",
  "abilities",
  "roles",
  "users",
  "groups",
  "assignments",
  "delegationRules",
  "constraints",
  "adminRules",
  "resources",
  "purposes",
  "disclosures",
  "usageRules",
  "templates",
] as const satisfies readonly Section[];

/** One entry of a document. */
export interface Read<S extends Section> {
  readonly id: string;
  readonly path: InputPath;
  /** As it was written, for finding where in a list something stands. */
  readonly raw: unknown;
  /** Null removes. A key with a fault has its default, so that the rest can be checked too; with none, it is missing. */
  readonly entry: Partial<Entry<S>> | null;
  /** The same, if no key is missing. */
  readonly whole?: Entry<S>;
}

export type Sections = { readonly [S in Section]?: readonly Read<S>[] };

interface Reader {
  readonly section: Section;
  readonly id: z.ZodType<string>;
  readonly shape: Record<string, z.ZodType>;
  readonly schema: z.ZodType<object>;
}

/** For each section, the validators of its ids and of its entries. */
export function sectionReaders(limits: ModelLimits): Reader[] {
  const f = fields(limits);
  const shapes = entryShapes(f);
  return SECTIONS.map((section) => ({
    section,
    id: section === "assignments" ? f.chosenId : section === "resources" ? f.scope : f.id,
    shape: shapes[section],
    schema: section === "constraints" ? map(shapes[section]).meta(TERMS_BY_KIND) : map(shapes[section]),
  }));
}

const readers = new WeakMap<ModelLimits, Reader[]>();

function readEntry({ shape, schema }: Reader, raw: unknown, path: InputPath, refusals: Refusal[]) {
  if (raw === null) return { entry: null };
  const result = schema.safeParse(raw);
  if (result.success) return { entry: result.data, whole: result.data };
  for (const each of refusalsOf(result.error, raw, path)) refusals.push(each);
  const salvaged = Object.entries(shape).flatMap(([key, field]) => {
    const read = [isObject(raw) ? raw[key] : undefined, undefined]
      .map((value) => field.safeParse(value))
      .find(({ success }) => success);
    return read ? [[key, read.data] as const] : [];
  });
  const entry = Object.fromEntries(salvaged);
  return { entry, whole: salvaged.length === Object.keys(shape).length ? entry : undefined };
}

function* readSection(reader: Reader, entries: unknown, refusals: Refusal[]) {
  const at = ["document", reader.section];
  if (!isObject(entries)) {
    refusals.push(invalidAt(at, "must be a map from ids to entries; write {} for none"));
    return undefined;
  }
  const seen = new Set<string>();
  return yield* flatMapped(Object.keys(entries), (key) => {
    const raw = entries[key];
    const path = [...at, key];
    const id = reader.id.safeParse(key);
    if (!id.success) refusals.push(...refusalsOf(id.error, key, path));
    else if (seen.has(id.data))
      refusals.push(invalidAt(path, `is a second entry for ${quote(id.data)}, in another Unicode spelling`));
    const read = readEntry(reader, raw, path, refusals);
    if (!id.success || seen.has(id.data)) return [];
    seen.add(id.data);
    return [{ id: id.data, path, raw, ...read }];
  });
}

/** Checks the form of a policy document, and reads as much of it as can be read. */
export function* readDocument(
  document: unknown,
  limits: ModelLimits,
): Work<{ sections: Sections; refusals: Refusal[] }> {
  if (!isObject(document)) {
    return { sections: {}, refusals: [invalidAt(["document"], "must be a map of sections, such as roles and users")] };
  }
  const keys = ["locum", ...SECTIONS, ...SETTINGS];
  const refusals = Object.keys(document)
    .filter((key) => !keys.includes(key))
    .map((key) => unknownKey(["document"], key, keys));
  if (document.locum !== undefined && document.locum !== 1) {
    refusals.push(invalidAt(["document", "locum"], "must be 1, the only policy format that this version reads"));
  }
  if (!readers.has(limits)) readers.set(limits, sectionReaders(limits));
  const sections: Partial<Record<Section, unknown>> = {};
  for (const reader of readers.get(limits) ?? []) {
    const entries = document[reader.section];
    if (entries !== undefined) sections[reader.section] = yield* readSection(reader, entries, refusals);
  }
  return { sections: sections as Sections, refusals };
}
