import { hierarchyFaults } from "../catalogue/hierarchies.js";
import { blaming, exists, notFound, NOUNS, type Name } from "../catalogue/names.js";
import { invalidAt, valueAt } from "../input/faults.js";
import { refusal, type InputPath, type Refusal } from "../refusal.js";
import { maxActivationFaults } from "../sessions/break-glass.js";
import { capitalize, quote } from "../words.js";
import { flatMapped, type Work } from "../work.js";
import type { Write } from "../write.js";
import { SECTIONS, type Read, type Sections } from "./document.js";
import type { Section } from "./entries.js";
import { mentionsOf, type Mentioning } from "./mentions.js";
import { isPattern } from "./patterns.js";
import type { Removed } from "./removals.js";

const RULE_SECTIONS = [
  "delegationRules",
  "constraints",
  "adminRules",
  "usageRules",
  "purposes",
  "disclosures",
  "templates",
] as const;

/** Lists are sorted when read, so the place of a name is looked up in the entry as it was written. */
function placeOf({ path, raw }: Read<Section>, name: Name): InputPath {
  const list = valueAt(raw, name.path);
  const index = Array.isArray(list)
    ? list.findIndex((id) => typeof id === "string" && id.normalize("NFC") === name.id)
    : -1;
  return [...path, ...name.path, ...(index < 0 ? [] : [index])];
}

function* danglingNames({ state }: Write, sections: Sections, removed: Removed): Work<Refusal[]> {
  const dangling: Name[][] = [];
  for (const section of SECTIONS) {
    const isRule = RULE_SECTIONS.some((each) => each === section);
    const isSettled = ({ table, id, path }: Name) =>
      exists(state, table, id) ||
      (isRule && removed[table].has(id)) ||
      (table === "permissions" && isPattern(id) && (path.at(-1) === "permissions" || path.at(-1) === "except"));
    const danglingIn = (read: Read<Section>) =>
      mentionsOf(section, (read.entry ?? {}) as Mentioning<Section>)
        .filter((name) => !isSettled(name))
        .map((name) => ({ ...name, path: placeOf(read, name) }));
    dangling.push(yield* flatMapped(sections[section] ?? [], danglingIn));
  }
  return notFound(state, dangling.flat());
}

function stillInUse({ state }: Write, sections: Sections, removed: Removed): Refusal[] {
  if (Object.values(removed).every((ids) => ids.size === 0)) return [];
  return RULE_SECTIONS.flatMap((section) =>
    state[section].all().flatMap((rule) =>
      mentionsOf(section, rule)
        .filter(({ table, id }) => removed[table].has(id))
        .map(({ table, id }) => {
          const message = `${capitalize(NOUNS[table])} ${quote(id)} cannot be removed while ${NOUNS[section]} ${quote(rule.id)} names it; change or remove that too.`;
          const path = sections[table]?.find((read) => read.id === id)?.path ?? ["document", table];
          return refusal("IN_USE", message, {
            path,
            ...blaming(table, id),
            [section === "constraints" ? "constraint" : "rule"]: rule.id,
          });
        }),
    ),
  );
}

function cycles({ state, limits }: Write, sections: Sections): Refusal[] {
  return (
    [
      ["permissions", "implies"],
      ["roles", "juniors"],
      ["groups", "groups"],
      ["purposes", "includes"],
      ["purposes", null],
    ] as const
  ).flatMap(([section, key]) => {
    const entries: readonly Read<Section>[] | undefined = sections[section];
    if (!entries) return [];
    const paths = new Map(entries.map(({ id, path }) => [id, key === null ? path : [...path, key]]));
    const hierarchy = key === null ? "parts of purposes" : section;
    return hierarchyFaults(state, hierarchy, limits, (ids) => ids.map((id) => paths.get(id)).find(Boolean) ?? []);
  });
}

/** Else each deploy would renew it. */
function lengthsWithoutStart(sections: Sections): Refusal[] {
  return (sections.assignments ?? [])
    .filter(({ entry }) => entry?.validity?.from === null && entry.validity.for !== null)
    .map(({ path }) =>
      invalidAt([...path, "validity", "for"], "needs `from` in a policy, or each deploy would renew it"),
    );
}

/** The faults that show only when a document's entries stand together with the rest of the tenant. */
export function* incoherences(write: Write, sections: Sections, removed: Removed): Work<Refusal[]> {
  return [
    yield* danglingNames(write, sections, removed),
    stillInUse(write, sections, removed),
    cycles(write, sections),
    lengthsWithoutStart(sections),
    (sections.assignments ?? []).flatMap(({ entry, path }) => (entry ? maxActivationFaults(entry, path) : [])),
  ].flat();
}
