import { isObject } from "../model/index.js";

export type ApplyMode = "MERGE" | "REPLACE";

export interface PolicyPart {
  readonly document: unknown;
  readonly mode: ApplyMode;
}

interface Entry {
  readonly section: string;
  readonly id: string;
  readonly value: unknown;
}

/** A section names only those before it, and itself by the key given here. */
const ORDER = new Map([
  // First, so that no new grant is ever judged on attributes that the document overrules.
  ["resources", undefined],
  ["permissions", "implies"],
  ["abilities", undefined],
  ["roles", "juniors"],
  ["users", undefined],
  ["groups", "groups"],
  ["purposes", "includes"],
  // Before the assignments, so that none is ever free of them.
  ["disclosures", undefined],
  ["usageRules", undefined],
  ["assignments", undefined],
  ["delegationRules", undefined],
  ["adminRules", undefined],
  ["constraints", undefined],
  ["templates", undefined],
]);

/**
 * Writes that each create at most `recordsPerWrite` records, and in turn do what the document does. What it removes
 * goes last, so that nothing ends for want of its replacement. A document that fits, or is malformed, is one part.
 */
export function splitPolicy(document: unknown, mode: ApplyMode, recordsPerWrite: number): PolicyPart[] {
  const whole = { document, mode };
  if (!isObject(document)) return [whole];
  const { locum, trust, learnTemplates, ...sections } = document;
  if (Object.entries(sections).some(([name, each]) => !ORDER.has(name) || (each !== null && !isObject(each)))) {
    return [whole];
  }
  const records = Object.entries(sections).flatMap(([section, entries]) =>
    Object.values(entries ?? {}).map((value) => recordsOf(section, value)),
  );
  if (records.reduce((sum, each) => sum + each, 0) <= recordsPerWrite) return [whole];

  const entries = [...ORDER].flatMap(([section, link]) => {
    const values = new Map(Object.entries(sections[section] ?? {}));
    return namedFirst(values, link).map((id): Entry => ({ section, id, value: values.get(id) }));
  });
  // Removing a constraint ends nothing, and the new entries may need it gone.
  const [early, late] = partition(entries, ({ section, value }) => value !== null || section === "constraints");
  const [removed, kept] = partition(early, ({ value }) => value === null);

  const batches: Entry[][] = [removed];
  let room = recordsPerWrite;
  for (const entry of kept) {
    const size = recordsOf(entry.section, entry.value);
    if (size > room && room < recordsPerWrite) {
      batches.push([]);
      room = recordsPerWrite;
    }
    batches.at(-1)?.push(entry);
    room -= size;
  }
  if (mode === "MERGE" && late.length > 0) batches.push(late);
  const parts = batches.map((batch): PolicyPart => ({
    document: documentOf(batch, { locum, trust, learnTemplates }),
    mode: "MERGE",
  }));
  // By then it creates nothing, and only removes what it leaves out.
  return mode === "REPLACE" ? [...parts, whole] : parts;
}

/** An entry, and the assignments of its short form. */
function recordsOf(section: string, entry: unknown): number {
  if (entry === null) return 0;
  return 1 + (section === "users" || section === "groups" ? listAt(entry, "roles").length : 0);
}

function listAt(entry: unknown, key: string): readonly unknown[] {
  return isObject(entry) && Array.isArray(entry[key]) ? entry[key] : [];
}

/** The purposes into which one is decomposed, however they are written. */
function partsOf(entry: unknown): unknown[] {
  return (isObject(entry) ? [entry.allOf, entry.oneOf] : []).flatMap((arcs) => {
    if (isObject(arcs)) return Object.keys(arcs);
    return Array.isArray(arcs) ? arcs.map((arc: unknown) => (isObject(arc) ? arc.purpose : arc)) : [];
  });
}

/** The ids in order, but each after those that it names. It keeps its own stack, since hierarchies are deep. */
function namedFirst(entries: ReadonlyMap<string, unknown>, link: string | undefined): string[] {
  const ids = [...entries.keys()].sort();
  if (link === undefined) return ids;
  const unvisited = new Map(ids.map((id) => [id.normalize("NFC"), id]));
  const ordered: string[] = [];
  const stack: { id?: string; names: unknown[] }[] = [{ names: ids.reverse() }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    if (top.names.length === 0) {
      if (top.id !== undefined) ordered.push(top.id);
      stack.pop();
      continue;
    }
    const name = String(top.names.pop()).normalize("NFC");
    const id = unvisited.get(name);
    unvisited.delete(name);
    if (id !== undefined) stack.push({ id, names: [...listAt(entries.get(id), link), ...partsOf(entries.get(id))] });
  }
  return ordered;
}

function partition<T>(items: readonly T[], test: (item: T) => boolean): [T[], T[]] {
  return [items.filter(test), items.filter((item) => !test(item))];
}

function documentOf(entries: readonly Entry[], head: object): unknown {
  const sections = [...ORDER.keys()].flatMap((name) => {
    const own = entries.filter(({ section }) => section === name);
    return own.length === 0 ? [] : [[name, Object.fromEntries(own.map(({ id, value }) => [id, value]))] as const];
  });
  return Object.fromEntries([...Object.entries(head).filter(([, value]) => value !== undefined), ...sections]);
}
