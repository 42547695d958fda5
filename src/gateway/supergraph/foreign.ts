import { isInterfaceType, Kind, type DocumentNode, type GraphQLSchema } from "graphql";
import { LocumError } from "../../engine/index.js";
import { guardingNames, linksOf } from "../directives/links.js";
import { marksOf, type Mark } from "../directives/marks.js";

const UNDERSTOOD = ["inaccessible", "authenticated", "requiresScopes", "policy", "authorize"];

export function declaresAuthorize(document: DocumentNode): boolean {
  const names = guardingNames(document);
  return document.definitions.some(
    (each) => each.kind === Kind.DIRECTIVE_DEFINITION && names.get(each.name.value) === "authorize",
  );
}

/** A supergraph says `for: SECURITY` of a feature so that a gateway which lacks it will not serve. */
export function refuseUnknownFeatures(document: DocumentNode): void {
  const unknown = linksOf(document).find((link) => link.for === "SECURITY" && !UNDERSTOOD.includes(link.spec));
  if (unknown) throw new LocumError("INVALID", `The supergraph needs ${unknown.url}, which the gateway does not have.`);
}

/** Whether whoever passes all of `others` must pass `directive` too. */
function follows(directive: Mark["directive"], others: readonly Mark["directive"][]): boolean {
  if (directive.kind === "authorize") return false;
  const alike = others.filter(({ kind }) => kind === directive.kind);
  if (directive.kind === "authenticated") return alike.length > 0;
  const lists = alike.flatMap((each) => ("anyOf" in each ? [each.anyOf] : []));
  const passes = (anyOf: typeof directive.anyOf, held: readonly string[]) =>
    anyOf.some((all) => all.every((name) => held.includes(name)));
  const holdsFor = (held: readonly string[], index: number): boolean =>
    passes(directive.anyOf, held) || (lists[index]?.every((all) => holdsFor([...held, ...all], index + 1)) ?? false);
  return holdsFor([], 0);
}

/**
 * Composers copy the directives of each implementation up to its interface. Passing such a copy down again would
 * close the other implementations, so it is left out. Any other directive on an interface binds them all.
 */
export function marksOfSupergraph(document: DocumentNode, schema: GraphQLSchema): Mark[] {
  const marks = marksOf(document);
  return marks.filter(({ type: name, field, directive }) => {
    const type = schema.getType(name);
    if (!isInterfaceType(type)) return true;
    const implementations = new Set(schema.getPossibleTypes(type).map((each) => each.name));
    const below = marks.filter((each) => implementations.has(each.type) && each.field === field);
    return !follows(
      directive,
      below.map((each) => each.directive),
    );
  });
}
