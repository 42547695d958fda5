import { Entries } from "../draft.js";
import type { Gathering } from "../gathering.js";
import { quoted } from "../problems.js";
import type { Link } from "./lines.js";
import { accepts, looksLikePattern, type Pattern, patternOf } from "./patterns.js";

/** Casbin follows no longer chain of links. */
const MOST_LINKS = 10;

/** From `g`, `g2` or `domain` to the function by which the application matches those names. */
export type Matching = Readonly<Record<string, string>>;

/** The links of one kind that hold in one domain. */
export class Graph {
  /** From each name in a link to the roles that it is linked to. */
  readonly roles = new Entries(() => new Set<string>());
  readonly #patterns = new Map<string, Pattern>();
  /** From a name to the patterns that it has been found to match, which count as links. */
  readonly #matched = new Entries<Set<string>>(() => new Set());

  constructor(
    links: Link[],
    by: string,
    private readonly spend: Gathering["spend"],
  ) {
    spend(links.length);
    for (const { member, role } of links) {
      this.roles.declare(member).add(role);
      this.roles.declare(role);
    }
    if (by === "exact") return;
    // node-casbin matches a name only against the patterns that it has met so far.
    for (const [member, roles] of this.roles) {
      for (const name of [member, ...roles]) {
        const pattern = patternOf(by, name);
        if (pattern?.accepts) this.#patterns.set(name, pattern);
        for (const found of this.#patternsFor(name)) this.#matched.declare(name).add(found);
      }
    }
  }

  get hasPatterns(): boolean {
    return this.#patterns.size > 0;
  }

  /** The roles that a name which is asked about has directly. */
  direct(name: string): string[] {
    return [...new Set([...(this.roles.get(name) ?? []), ...this.#patternsFor(name)])];
  }

  /** What someone reaches who has these roles directly. */
  reach(direct: Iterable<string>): Set<string> {
    const reached = new Set(direct);
    let level = [...reached];
    for (let depth = 1; depth < MOST_LINKS && level.length > 0; depth += 1) {
      const next = level.flatMap((name) => [...(this.roles.get(name) ?? []), ...(this.#matched.get(name) ?? [])]);
      this.spend(next.length + 1);
      level = next.filter((name) => !reached.has(name) && reached.add(name));
    }
    return reached;
  }

  #patternsFor(name: string): string[] {
    this.spend(this.#patterns.size);
    return [...this.#patterns].flatMap(([text, pattern]) => (text !== name && accepts(pattern, name) ? [text] : []));
  }
}

/** All links, by their kind and domain. */
export class Links {
  readonly #byDomain = new Entries(() => new Entries<Link[]>(() => []));
  readonly #domainPatterns = new Map<string, Pattern>();
  readonly #graphs = new Map<string, Graph>();

  constructor(
    readonly all: Link[],
    private readonly matching: Matching,
    private readonly spend: Gathering["spend"],
  ) {
    for (const link of all) {
      this.#byDomain
        .declare(link.kind)
        .declare(link.domain ?? "")
        .push(link);
      const pattern = link.domain === undefined ? undefined : this.patternOf("domain", link.domain);
      if (pattern?.accepts) this.#domainPatterns.set(link.domain ?? "", pattern);
    }
  }

  patternOf(kind: string, name: string): Pattern | undefined {
    return patternOf(this.matching[kind] ?? "exact", name);
  }

  /** The domain is undefined for a kind of link that has none. */
  graph(kind: string, domain: string | undefined): Graph {
    const key = JSON.stringify([kind, domain]);
    let graph = this.#graphs.get(key);
    if (!graph) {
      this.spend(this.#domainPatterns.size);
      const wider = [...this.#domainPatterns].filter(([, pattern]) => domain !== undefined && accepts(pattern, domain));
      const domains = new Set([domain ?? "", ...wider.map(([text]) => text)]);
      const links = [...domains].flatMap((each) => this.#byDomain.get(kind)?.get(each) ?? []);
      this.#graphs.set(key, (graph = new Graph(links, this.matching[kind] ?? "exact", this.spend)));
    }
    return graph;
  }

  /**
   * Whether a link's names are patterns is set in the application's code, which no file shows. Taking one literally
   * only takes access away, unless some rule denies.
   */
  reportDoubts(anyDenies: boolean, { problems }: Gathering): void {
    for (const { kind, member, role, domain, place } of this.all) {
      for (const [setting, name] of [
        [kind, member],
        [kind, role],
        ["domain", domain],
      ] as const) {
        if (name === undefined) continue;
        if (!this.patternOf(setting, name))
          problems.add("error", place, `The pattern ${quoted(name)} is not understood.`);
        if (this.matching[setting] !== undefined || !looksLikePattern(name)) continue;
        const flags = `--match ${setting}=exact, or the function that the application sets, such as --match ${setting}=keyMatch2`;
        problems.add(
          anyDenies ? "error" : "loss",
          place,
          `${quoted(name)} may be a pattern, which the files do not say. Give ${flags}.`,
        );
      }
    }
  }
}
