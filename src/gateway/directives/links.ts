import { Kind, valueFromASTUntyped, type ConstDirectiveNode, type DocumentNode } from "graphql";

const GUARDING = ["authenticated", "requiresScopes", "policy", "authorize"] as const;
export type Guarding = (typeof GUARDING)[number];

export interface Link {
  readonly url: string;
  /** The name in the URL, such as `federation` or `policy`. */
  readonly spec: string;
  readonly as?: string;
  readonly for?: string;
  readonly imports: readonly { readonly name: string; readonly as: string }[];
}

export function argumentsOf(directive: ConstDirectiveNode): Record<string, unknown> {
  return Object.fromEntries(
    (directive.arguments ?? []).map(({ name, value }) => [name.value, valueFromASTUntyped(value)]),
  );
}

/** GraphQL takes a single value for a list of one. */
export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [value]);

export function linksOf(document: DocumentNode): Link[] {
  const directives = document.definitions.flatMap((each) =>
    each.kind === Kind.SCHEMA_DEFINITION || each.kind === Kind.SCHEMA_EXTENSION ? (each.directives ?? []) : [],
  );
  // Known by its arguments, since `@link` can itself be renamed. `@core` is its older form.
  return directives.map(argumentsOf).flatMap((given) => {
    const url = given.url ?? given.feature;
    if (typeof url !== "string") return [];
    const imports = listOf(given.import ?? []).map((each) => {
      const { name, as = name } = (typeof each === "string" ? { name: each } : each) as { name: string; as?: string };
      return { name, as };
    });
    const spec = /([^/]+?)(\/v\d+\.\d+)?\/?([?#].*)?$/.exec(url)?.[1] ?? "";
    return [{ ...(given as Pick<Link, "as" | "for">), url, spec, imports }];
  });
}

/** Every name by which a document can mean a directive. The plain one always counts: a forgotten import opens nothing. */
export function namesOf(links: readonly Link[], directive: string): Set<string> {
  const names = new Set([directive, `federation__${directive}`]);
  for (const { spec, as = spec, imports } of links) {
    names.add(`${as}__${directive}`);
    if (spec === directive) names.add(as);
    for (const each of imports) if (each.name === `@${directive}`) names.add(each.as.replace(/^@/, ""));
  }
  return names;
}

export function guardingNames(document: DocumentNode): Map<string, Guarding> {
  const links = linksOf(document);
  const names = new Map(
    GUARDING.flatMap((directive) => [...namesOf(links, directive)].map((name) => [name, directive] as const)),
  );
  // An import may take another's plain name, as `@policy` does when it is imported as `@authorize`.
  for (const { name, as } of links.flatMap(({ imports }) => imports)) {
    const directive = GUARDING.find((each) => name === `@${each}`);
    if (directive) names.set(as.replace(/^@/, ""), directive);
  }
  return names;
}
