import { z } from "zod";
import { BUILT_IN_PERMISSIONS } from "../catalogue/built-in.js";
import { named, namedHolder, namedInPrerequisite, type Name } from "../catalogue/names.js";
import { exactlyOne, fault, map, optional, withDefault, type Fields } from "../input/fields.js";
import { isObject } from "../json.js";
import { quote } from "../words.js";
import { GENERALIZATIONS, type Disclosure, type Purpose } from "./records.js";

const fraction = z.number().min(0).max(1);
/** So that no sum of costs overflows. */
const MOST_COST = 1e15;

type Written = Readonly<Record<string, unknown>>;

function arcsIn(parts: Written): unknown[] {
  return Object.entries(parts).map(([purpose, terms]) =>
    terms === null || isObject(terms) ? { ...terms, purpose } : terms,
  );
}

/** An entry of a list: an id, an arc in full, or a map as below. */
function arcsOfEntry(entry: unknown): unknown[] {
  if (typeof entry === "string") return [{ purpose: entry }];
  if (!isObject(entry) || "purpose" in entry) return [entry];
  const { id, ...terms } = entry;
  if (typeof id === "string") return [{ purpose: id, ...terms }];
  const values = Object.values(entry);
  return values.length > 0 && values.every((each) => each === null || isObject(each)) ? arcsIn(entry) : [entry];
}

/** A map from each part to its terms, or a list. */
function listed(value: Written | readonly (string | Written)[]): unknown {
  if (Array.isArray(value)) return value.flatMap(arcsOfEntry);
  return isObject(value) ? arcsIn(value) : value;
}

function arcs(f: Fields) {
  const terms = {
    cost: withDefault(z.number().min(0).max(MOST_COST), 0).describe("What this part costs in privacy. Left out: 0."),
    trust: withDefault(fraction, 1).describe("How far this part is trusted, from 0 to 1. Left out: 1."),
  };
  const arc = map({ purpose: f.id.describe("The part."), ...terms }).meta({
    type: ["object", "string"],
    required: [],
    additionalProperties: { type: ["object", "string", "null"] },
  });
  const list = z.array(arc).transform((given, context) => {
    const seen = new Set<string>();
    const again = given.find(({ purpose }) => seen.size === seen.add(purpose).size);
    return again ? fault(context, `names ${quote(again.purpose)} twice`) : given;
  });
  return withDefault(z.preprocess(listed, list).meta({ type: ["object", "array"] }), []);
}

/** The keys of the two sections of a policy. */
export function purposeShapes(f: Fields) {
  const level = z.enum(GENERALIZATIONS);
  return {
    purposes: {
      name: optional(f.note).describe("What people call it."),
      description: optional(f.note).describe("What it is for."),
      includes: f.ids.describe("Narrower purposes. What is disclosed for this one is disclosed for them."),
      allOf: arcs(f).describe("The parts that together fulfil it."),
      oneOf: arcs(f).describe("The parts of which any one fulfils it."),
      by: optional(f.holder.meta(exactlyOne("user", "group", "role"))).describe("Who carries it out."),
      needs: f.ids.describe("The permissions that it takes."),
    },
    disclosures: {
      permission: f.id
        .refine((id) => !BUILT_IN_PERMISSIONS.has(id), "may not be a built-in permission")
        .describe("The permission. From now on it is allowed only as one of its disclosures says."),
      purpose: f.id.describe("A check must name this purpose, or one that it includes."),
      to: optional(f.prerequisite("requirement")).describe("What the user must meet. Left out: anyone."),
      level: withDefault(level, "LOW").describe("How far the value must be generalized. Left out: LOW, exact."),
      usefulUpTo: withDefault(level, "MAX").describe("A level coarser than this denies. Left out: MAX."),
      minTrust: optional(fraction).describe("The least trust value that the user must have."),
      retention: optional(f.duration).describe("For how long after `resource.attrs.collectedAt` it holds."),
    },
  };
}

export function namedInPurpose(purpose: Partial<Purpose>): Name[][] {
  return [
    named("purposes", purpose.includes, "includes"),
    ...(["allOf", "oneOf"] as const).map((key) =>
      (purpose[key] ?? []).flatMap((arc, i) => named("purposes", arc.purpose, key, i)),
    ),
    namedHolder(purpose.by ?? undefined, "by"),
    named("permissions", purpose.needs, "needs"),
  ];
}

export function namedInDisclosure({ permission, purpose, to }: Partial<Disclosure>): Name[][] {
  return [
    named("permissions", permission, "permission"),
    named("purposes", purpose, "purpose"),
    namedInPrerequisite(to, "to"),
  ];
}
