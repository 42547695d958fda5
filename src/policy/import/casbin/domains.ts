import { fitting, literal, oneOf } from "../conditions.js";
import type { Gathering } from "../gathering.js";
import { type Place, quoted } from "../problems.js";

/** Beyond so many domains, a condition lists them. */
const MOST_SPELT_OUT = 3;

/** Domains as scopes. */
export class Domains {
  /** Of the domains that can be carried over. */
  readonly scopes = new Map<string, string>();
  /** Those that have another domain below them, which a scope would cover too. */
  readonly #outer = new Set<string>();

  constructor(named: ReadonlyMap<string, Place>, { ids, problems }: Gathering) {
    const spellings = new Map<string, number>();
    for (const domain of named.keys()) {
      const path = domain.normalize("NFC");
      spellings.set(path, (spellings.get(path) ?? 0) + 1);
      for (const { index } of path.matchAll(/\//g)) this.#outer.add(path.slice(0, index));
    }
    for (const [domain, place] of named) {
      const isPath = !domain.split("/").some((segment) => ["", ".", ".."].includes(segment));
      const why = isPath
        ? spellings.get(domain.normalize("NFC")) !== 1 && "it collides with one that differs only in its Unicode form"
        : "it is not a path such as eu/berlin";
      if (why) problems.add("loss", place, `The domain ${quoted(domain)} cannot be carried over: ${why}.`);
      const scope = why ? undefined : ids.scope(domain, () => place);
      if (scope !== undefined) this.scopes.set(domain, scope);
    }
  }

  /** What an assignment in this scope needs, to keep out of the domains below it. */
  confinement(scope: string): string | undefined {
    return this.#outer.has(scope) ? `resource.id == ${literal(scope)}` : undefined;
  }

  /** True of the resources in these scopes. Undefined if it would be too long. */
  condition(scopes: string[]): string | undefined {
    if (scopes.length > MOST_SPELT_OUT && this.#outer.size === 0) return oneOf('resource.id.split("/")[0]', scopes);
    if (scopes.length > MOST_SPELT_OUT * MOST_SPELT_OUT) return undefined;
    const terms = scopes
      .toSorted()
      .map(
        (scope) =>
          this.confinement(scope) ??
          `resource.id == ${literal(scope)} || resource.id.startsWith(${literal(`${scope}/`)})`,
      );
    return fitting(terms.join(" || "));
  }
}
