import {
  Kind,
  Lexer,
  Source,
  TokenKind,
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type SelectionNode,
  type SelectionSetNode,
  type ValueNode,
} from "graphql";
import { exceeded, type QueryLimits } from "./limits.js";

// Parsing and validation recurse, and parts of validation are quadratic or exponential. These bounds come before
// them, hold for any text, valid or not, and lie far above what a real client sends.
const NESTING = 128;
const DEFINITIONS = 200;
const VALUES = 1_000_000;
const COMPARISONS = 100_000;

const tooDeep = (what: string, limits: QueryLimits) =>
  exceeded(`${what} nested past the limit of ${NESTING} levels. The depth limit for fields is ${limits.queryDepth}.`);

export function boundBrackets(query: string, limits: QueryLimits): void {
  const lexer = new Lexer(new Source(query));
  let open = 0;
  for (let { kind } = lexer.advance(); kind !== TokenKind.EOF; { kind } = lexer.advance()) {
    if (kind === TokenKind.BRACE_R || kind === TokenKind.BRACKET_R) open -= 1;
    if (kind === TokenKind.BRACE_L || kind === TokenKind.BRACKET_L) open += 1;
    if (open > NESTING) throw tooDeep("The query is", limits);
  }
}

export function boundVariables(value: unknown, level = 0): void {
  if (typeof value !== "object" || value === null) return;
  if (level > NESTING) throw exceeded(`A variable is nested past the limit of ${NESTING} levels.`);
  if (Array.isArray(value)) for (const inner of value) boundVariables(inner, level + 1);
  // On a very large object, Object.values takes three times as long.
  else for (const key of Object.keys(value)) boundVariables((value as Record<string, unknown>)[key], level + 1);
}

export function fragmentsOf(document: DocumentNode): Map<string, FragmentDefinitionNode> {
  const fragments = document.definitions.filter((each) => each.kind === Kind.FRAGMENT_DEFINITION);
  return new Map(fragments.map((fragment) => [fragment.name.value, fragment]));
}

function sizeOf(value: ValueNode): number {
  if (value.kind === Kind.LIST) return value.values.reduce((size, each) => size + sizeOf(each), 1);
  if (value.kind === Kind.OBJECT) return value.fields.reduce((size, each) => size + sizeOf(each.value), 1);
  return 1 + ("value" in value && typeof value.value === "string" ? value.value.length >> 6 : 0);
}

function argumentsSize(selection: SelectionNode): number {
  const own = selection.kind === Kind.FIELD ? (selection.arguments ?? []) : [];
  const given = [own, ...(selection.directives ?? []).map((directive) => directive.arguments ?? [])].flat();
  return given.reduce((size, { value }) => size + sizeOf(value), selection.directives?.length ?? 0);
}

/** Writes out every fragment where it is used, and stops as soon as the result is too large or too repetitive. */
export function boundSelections(document: DocumentNode, limits: QueryLimits): void {
  if (document.definitions.length > DEFINITIONS) {
    throw exceeded(`The document is over the limit of ${DEFINITIONS} operations and fragments.`);
  }
  const fragments = fragmentsOf(document);
  const reached = new Set<SelectionSetNode>();
  // Introspection is outside the cost limit, so a low one must leave room for it.
  const mostSelections = limits.queryCost + 2_000;
  const spent = { selections: 0, values: 0, comparisons: 0 };

  /** A selection set, with the fragments that led to it. */
  interface Place {
    set: SelectionSetNode;
    within: readonly string[];
    level: number;
  }
  /** The fields that share one key of the answer. Validation compares each with every other. */
  interface Merged {
    count: number;
    size: number;
    below: Place[];
  }

  function add(keys: Map<string, Merged>, field: FieldNode, size: number, { within, level }: Place): void {
    const key = (field.alias ?? field.name).value;
    const merged = keys.get(key) ?? { count: 0, size: 0, below: [] };
    keys.set(key, merged);
    merged.count += 1;
    merged.size += 1 + size;
    if (field.selectionSet) merged.below.push({ set: field.selectionSet, within, level: level + 1 });
  }

  /** Validation goes over a field again for each inline fragment around it, which `inlined` counts. */
  function collect(place: Place, keys: Map<string, Merged>, inlined: number): void {
    const { set, within, level } = place;
    if (level > NESTING) throw tooDeep("Fields and fragments are", limits);
    reached.add(set);
    for (const selection of set.selections) {
      const size = argumentsSize(selection);
      spent.selections += 1;
      spent.values += size + inlined;
      if (spent.selections > mostSelections || spent.values > VALUES) {
        throw exceeded(`With its fragments written out, the query is over the cost limit of ${limits.queryCost}.`);
      }
      if (selection.kind === Kind.FIELD) add(keys, selection, size + inlined, place);
      else if (selection.kind === Kind.INLINE_FRAGMENT) {
        collect({ set: selection.selectionSet, within, level: level + 1 }, keys, inlined + 1);
      } else {
        // Validation reports a fragment that is missing or spreads itself.
        const name = selection.name.value;
        const fragment = within.includes(name) ? undefined : fragments.get(name);
        if (fragment)
          collect({ set: fragment.selectionSet, within: [...within, name], level: level + 1 }, keys, inlined);
      }
    }
  }

  /** Returns how many fields the places hold between them. */
  function walk(places: readonly Place[]): number {
    const keys = new Map<string, Merged>();
    for (const place of places) collect(place, keys, 0);
    let fields = 0;
    for (const { count, size, below } of keys.values()) {
      fields += count;
      const beneath = below.length > 0 ? walk(below) : 0;
      spent.comparisons += (count - 1) * (size + beneath);
      if (spent.comparisons > COMPARISONS) {
        throw exceeded(
          `The query repeats fields past the limit of ${COMPARISONS} comparisons. Ask for each field once.`,
        );
      }
    }
    return fields;
  }

  // Operations first, so that only the fragments which nothing uses are walked by themselves.
  for (const kind of [Kind.OPERATION_DEFINITION, Kind.FRAGMENT_DEFINITION]) {
    for (const definition of document.definitions) {
      if (definition.kind !== kind || !("selectionSet" in definition) || reached.has(definition.selectionSet)) continue;
      walk([{ set: definition.selectionSet, within: [], level: 1 }]);
    }
  }
}
