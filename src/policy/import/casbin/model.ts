import { type Place, type Problems, quoted, startOf } from "../problems.js";
import { type Definitions, readMatcher, type Test } from "./matcher.js";

/** How the rules that match decide: any allows; any allows and none denies; none denies; the first. */
export type Effect = "allow" | "allow-and-deny" | "deny" | "priority";

export interface Model extends Definitions {
  /** Positions among the request's fields. The `parts`, joined by colons, are the permission. */
  subject: number;
  domain: number | undefined;
  parts: number[];
  effect: Effect;
  alternatives: Test[][];
  /** Such as `p2`, which only an application that asks for it uses. */
  otherRules: Set<string>;
  matcherPlace: Place;
}

interface Entry {
  value: string;
  place: Place;
}

const EFFECTS = new Map<string, Effect>([
  ["some(where(p_eft==allow))", "allow"],
  ["some(where(p_eft==allow))&&!some(where(p_eft==deny))", "allow-and-deny"],
  ["!some(where(p_eft==deny))", "deny"],
  ["priority(p_eft)||deny", "priority"],
]);
const SUBJECT_PRIORITY = "subjectPriority(p_eft)||deny";
const DOMAIN_NAMES = /^(dom|domain|tenant|org|organi[sz]ation)(_?id)?$/i;

export const isModel = (text: string): boolean => /^[^\S\n]*\[(request_definition|matchers)\]/m.test(text);

export function readModel(file: string, text: string, problems: Problems): Model | undefined {
  const entries = entriesOf(file, text, problems);
  const [r, p, e, m] = ["request_definition r", "policy_definition p", "policy_effect e", "matchers m"].map((key) => {
    const [section = "", name = ""] = key.split(" ");
    if (!entries.has(key)) problems.add("error", startOf(file), `The model has no "${name} = …" under [${section}].`);
    return entries.get(key);
  });
  if (!r || !p || !e || !m) return undefined;

  const keysOf = (section: string) =>
    [...entries].flatMap(([key, entry]) =>
      key.startsWith(`${section} `) ? [[key.slice(section.length + 1), entry] as const] : [],
    );
  const [request = [], rule = []] = [r, p].map(({ value, place }) => {
    const fields = value.split(",").map((field) => field.trim());
    if (new Set(fields).size < fields.length || !fields.every((field) => /^\w+$/.test(field))) {
      problems.add("error", place, "The fields must be different names, with commas between them.");
    }
    return fields;
  });
  const links = new Map(
    keysOf("role_definition").map(([name, { value, place }]) => {
      if (!/^_\s*,\s*_(\s*,\s*_)?$/.test(value))
        problems.add("error", place, 'Only links of the forms "_, _" and "_, _, _" are read.');
      return [name, value.split(",").length];
    }),
  );
  const read = readMatcher(m.value, { request, rule, links });
  if (typeof read === "string") problems.add("error", m.place, `The matcher cannot be read: ${read}.`);
  if (request.length < 2) problems.add("error", r.place, "A request needs a subject, and an object or an action.");
  const effect = effectOf(e, problems);
  if (typeof read === "string" || !effect || problems.has("error")) return undefined;

  const roles = rolesOfFields(request, read.flat());
  const alternatives = read.map((tests) => tests.map((test) => supported(test, roles)));
  const otherRules = new Set(
    keysOf("policy_definition")
      .map(([name]) => name)
      .filter((name) => name !== "p"),
  );
  return { request, rule, links, ...roles, effect, alternatives, otherRules, matcherPlace: m.place };
}

type FieldRoles = Pick<Model, "subject" | "domain" | "parts">;

function rolesOfFields(request: string[], tests: Test[]): FieldRoles {
  const subject = Math.max(
    0,
    request.findIndex((field) => /^(sub|subject|user)$/.test(field)),
  );
  const others = [...request.keys()].filter((field) => field !== subject);
  const linked = tests.flatMap((test) => (test.kind === "link" ? (test.domainField ?? []) : []));
  const domain =
    others.length < 2
      ? undefined
      : (others.find((field) => linked.includes(field)) ??
        others.find((field) => DOMAIN_NAMES.test(request[field] ?? "")));
  const actionLast = (field: number) => Number(/^act(ion)?$/.test(request[field] ?? ""));
  return {
    subject,
    domain,
    parts: others.filter((field) => field !== domain).sort((a, b) => actionLast(a) - actionLast(b)),
  };
}

/** Links may be kept apart by the domain and nothing else, and the domain's own links by nothing. */
function supported(test: Test, { domain }: FieldRoles): Test {
  if (test.kind !== "link" || test.domainField === undefined) return test;
  return test.domainField === domain && test.field !== domain ? test : { kind: "unknown", text: `${test.links}(…)` };
}

function effectOf({ value, place }: Entry, problems: Problems): Effect | undefined {
  const written = value.replace(/\s/g, "").replaceAll("p.eft", "p_eft");
  if (written === SUBJECT_PRIORITY) {
    problems.add("loss", place, "Priority by subject cannot be carried over: here any rule that denies wins.");
    return "allow-and-deny";
  }
  const effect = EFFECTS.get(written);
  if (!effect) problems.add("error", place, `${quoted(value)} is not one of Casbin's effects.`);
  if (effect === "deny") {
    const message =
      "Allowing whatever is not denied cannot be carried over for subjects, objects and actions that the files do not name.";
    problems.add("loss", place, message);
  }
  return effect;
}

/** By section and key. Not quite INI: a comment may begin anywhere, even in quotes, and a backslash joins lines. */
function entriesOf(file: string, text: string, problems: Problems): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  let section = "";
  let begun: Entry | undefined;
  for (const [index, raw] of [...text.split("\n"), "[]"].entries()) {
    const line = raw.replace(/[#;].*/s, "").trim();
    if (line === "") continue;
    const isHeading = line.startsWith("[") && line.endsWith("]");
    if (!isHeading) {
      begun ??= { value: "", place: { file, line: index + 1, column: 1 } };
      begun.value += line.replace(/\\$/, " ");
      if (line.endsWith("\\")) continue;
    }
    if (begun) {
      const { value, place } = begun;
      const equals = value.indexOf("=");
      if (equals < 0 || /[^\w\s]/.test(value.slice(0, equals))) {
        problems.add(
          "error",
          place,
          'This is not "key = value". To go on from the line above, end that with a backslash.',
        );
      } else
        entries.set(`${section} ${value.slice(0, equals).trim()}`, { value: value.slice(equals + 1).trim(), place });
    }
    begun = undefined;
    if (isHeading) section = line.slice(1, -1);
  }
  return entries;
}
