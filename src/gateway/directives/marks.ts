import { Kind, visit, type ConstDirectiveNode, type DocumentNode } from "graphql";
import { LocumError } from "../../engine/index.js";
import { argumentsOf, guardingNames, listOf, type Guarding } from "./links.js";

/** What can be decided from the caller alone. Of `anyOf`, one inner list must hold whole. */
export type Requirement =
  | { readonly kind: "authenticated" }
  | { readonly kind: "requiresScopes" | "policy"; readonly anyOf: readonly (readonly string[])[] };

export interface Authorize {
  readonly kind: "authorize";
  readonly permission: string;
  readonly resource?: string;
  readonly attrs?: string;
  readonly entity?: string;
  readonly key?: string;
  readonly amount?: string;
  readonly generalize?: readonly string[];
}

/** One directive, and the type or field that it is on. */
export interface Mark {
  readonly type: string;
  readonly field?: string;
  readonly directive: Requirement | Authorize;
}

export const placeOf = ({ type, field }: Pick<Mark, "type" | "field">) =>
  field === undefined ? type : `${type}.${field}`;

export const unenforceable = (what: string, why: string) => new LocumError("INVALID", `${what} ${why}.`);

const isText = (value: unknown): value is string => typeof value === "string" && value.trim() !== "";

function readAuthorize(given: Record<string, unknown>, what: string): Authorize {
  const { generalize = null, ...texts } = given;
  const entries = Object.entries(texts).filter(([, value]) => value !== null);
  for (const [name, value] of entries) {
    if (!["permission", "resource", "attrs", "entity", "key", "amount"].includes(name)) {
      throw unenforceable(what, `has the unknown argument ${name}`);
    }
    if (!isText(value)) throw unenforceable(what, `needs text that is not empty as its ${name}`);
  }
  const siblings = generalize === null ? undefined : listOf(generalize);
  if (siblings && (siblings.length > 2 || !siblings.every(isText))) {
    throw unenforceable(what, 'needs at most two fields in generalize, for MEDIUM and HIGH, such as ["city", "state"]');
  }
  const directive = {
    kind: "authorize",
    ...Object.fromEntries(entries),
    ...(siblings && { generalize: siblings }),
  } as Authorize;
  if (!isText(directive.permission)) throw unenforceable(what, "needs a permission");
  if ((directive.entity === undefined) !== (directive.key === undefined)) {
    throw unenforceable(what, "needs entity and key together");
  }
  if (directive.entity !== undefined && (directive.resource ?? directive.attrs) !== undefined) {
    throw unenforceable(what, "takes resource and attrs from its entity, so it may not have its own");
  }
  return directive;
}

function read(kind: Guarding, node: ConstDirectiveNode, place: string): Mark["directive"] {
  const given = argumentsOf(node);
  const what = `@${kind} on ${place}`;
  if (kind === "authenticated") return { kind };
  if (kind === "authorize") return readAuthorize(given, what);
  const argument = kind === "policy" ? "policies" : "scopes";
  const anyOf = listOf(given[argument] ?? []).map(listOf);
  if (anyOf.length === 0 || anyOf.some((all) => all.length === 0 || !all.every(isText))) {
    throw unenforceable(what, `needs ${argument} such as [["a", "b"], ["c"]], with no empty list or name`);
  }
  return { kind, anyOf: anyOf as string[][] };
}

/** Throws INVALID for a directive that is malformed, or that stands where nothing would enforce it. */
export function marksOf(document: DocumentNode): Mark[] {
  const names = guardingNames(document);
  const marks: Mark[] = [];
  visit(document, {
    Directive(node, _key, _parent, _path, ancestors) {
      const kind = names.get(node.name.value);
      if (!kind) return;
      const around = ancestors.flatMap((each) => ("kind" in each && "name" in each && each.name ? [each] : []));
      const [type = "the schema", field] = around.map((each) => each.name?.value);
      const place = around.map((each) => each.name?.value).join(".") || type;
      const on = around.at(-1)?.kind ?? "";
      if (on !== Kind.FIELD_DEFINITION && !/^(Object|Interface|Scalar|Enum)Type/.test(on)) {
        throw unenforceable(`@${kind} on ${place}`, "cannot be enforced there. Put it on a type or an output field");
      }
      marks.push({ type, field, directive: read(kind, node as ConstDirectiveNode, place) });
    },
  });
  return marks;
}
