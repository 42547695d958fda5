import { Document, isMap, isPair, isScalar, isSeq, parseDocument, visit, type Node } from "yaml";
import { keysAt, shapesAt } from "./schema.js";

export type Entries = Record<string, unknown>;

export const isEntries = (value: unknown): value is Entries =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** In a constraint, an empty list need not mean what a missing one does. */
function goesWithoutSaying(value: unknown, path: readonly string[]): boolean {
  const [shape] = shapesAt(path);
  const text = JSON.stringify(value);
  if (shape?.default !== undefined) return text === JSON.stringify(shape.default);
  if (path[0] === "constraints") return false;
  return text === "[]" || (text === "{}" && ["attrs", "conditional"].includes(path.at(-1) ?? ""));
}

/** An entry as a person would write it. Locum gives every key, and most hold their defaults. */
export function briefly(value: unknown, path: readonly string[]): unknown {
  if (!isEntries(value) || keysAt(path).length === 0) return value;
  const said = Object.entries(value).filter(([key, each]) => !goesWithoutSaying(each, [...path, key]));
  return Object.fromEntries(said.map(([key, each]) => [key, briefly(each, [...path, key])]));
}

const LONGEST_INLINE = 72;

/** A short list stands on one line. */
export function textOf(policy: Entries): string {
  const document = new Document(policy, { aliasDuplicateObjects: false });
  visit(document, {
    Scalar(_, scalar) {
      // Bare, it would be read back as a merge.
      if (scalar.value === "<<") scalar.type = "QUOTE_DOUBLE";
    },
    Seq(_, list) {
      list.flow = list.items.every(isScalar) && list.items.join(", ").length <= LONGEST_INLINE;
    },
  });
  return document.toString({ flowCollectionPadding: false, lineWidth: 0 });
}

/** An id such as 007 stays as it is written. */
export const parse = (text: string) => parseDocument(text, { stringKeys: true, merge: true, prettyErrors: false });

/** The keys that lead through these nodes. To the schema, one place in a list is like another. */
export const pathThrough = (ancestors: readonly unknown[]) =>
  ancestors.flatMap((node) => (isPair(node) && isScalar(node.key) ? String(node.key.value) : isSeq(node) ? "0" : []));

/** Where in the text the keys and positions lead, or as near as they get. An entry's place is that of its key. */
export function placeOf(document: Document, path: readonly string[]): { from: number; to: number } {
  let [node, marked]: unknown[] = [document.contents];
  for (const step of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
    const item = isSeq(node) ? node.items[Number(step)] : undefined;
    if (!pair && !item) break;
    [node, marked] = pair ? [pair.value, pair.key] : [item, item];
  }
  const [from = 0, to = 0] = (marked as Node | undefined)?.range ?? [];
  return { from, to };
}

/** Locum leaves a key that one of these entries lacks as it is, so taking a line out has to be said in so many words. */
const EMPTY: Partial<Record<string, Entries>> = {
  users: { name: null, attrs: {}, disabled: false, roles: [] },
  groups: { name: null, description: null, users: [], groups: [], roles: [] },
};

const own = (entries: unknown, key: string) =>
  isEntries(entries) && Object.hasOwn(entries, key) ? entries[key] : undefined;

function changesInSection(section: string, before: Entries, after: Entries): Entries {
  const ids = new Set([...Object.keys(before), ...Object.keys(after)]);
  return Object.fromEntries(
    [...ids].flatMap((id): [string, unknown][] => {
      const [old, entry] = [own(before, id), own(after, id)];
      if (JSON.stringify(old) === JSON.stringify(entry)) return [];
      const cleared = Object.entries(EMPTY[section] ?? {}).filter(([key]) => own(old, key) !== undefined);
      return [[id, isEntries(entry) ? { ...Object.fromEntries(cleared), ...entry } : (entry ?? null)]];
    }),
  );
}

/**
 * A document that merges in only the entries that were edited, and removes those that were deleted. So it undoes nothing
 * that others have done meanwhile to the rest.
 */
export function changesBetween(before: Entries, after: Entries): Entries {
  const sections = new Set([...Object.keys(before), ...Object.keys(after)]);
  return Object.fromEntries(
    [...sections].map((section) => {
      const [old, entries] = [own(before, section) ?? {}, own(after, section) ?? {}];
      return [section, isEntries(old) && isEntries(entries) ? changesInSection(section, old, entries) : entries];
    }),
  );
}

/** The document's value as the server's own reader gives it: an id that looks like a number stays as it is written. */
export function valueOf(document: Document): unknown {
  const copy = document.clone();
  visit(copy, {
    Scalar(_, scalar, ancestors) {
      if (typeof scalar.value !== "number" && typeof scalar.value !== "boolean") return;
      if (shapesAt(pathThrough(ancestors)).some(({ type }) => type?.includes("string"))) scalar.value = scalar.source;
    },
  });
  return copy.toJS() ?? {};
}
