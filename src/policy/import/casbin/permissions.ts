import { Entries } from "../draft.js";
import { ENTRY_STEPS, type Gathering } from "../gathering.js";
import { type Place, quoted } from "../problems.js";
import type { Clause, Demand } from "./clauses.js";
import type { Graph, Links } from "./links.js";
import type { Model } from "./model.js";
import type { Names } from "./names.js";
import { accepts } from "./patterns.js";

/** Works out which of the named objects, actions and domains a clause is about. */
export class Permissions {
  /** For each field and graph, from a role to the names that reach it. */
  readonly #members: Map<Graph, Entries<string[]>>[];
  readonly #matching = new Map<string, string[]>();
  /** For each part of a permission, how many of its names each piece of an id could stand for. */
  readonly #spellings: Map<string, number>[];
  readonly #ambiguous = new Map<string, boolean>();

  constructor(
    private readonly model: Model,
    private readonly names: Names,
    private readonly links: Links,
    private readonly into: Gathering,
  ) {
    this.#members = model.request.map(() => new Map<Graph, Entries<string[]>>());
    this.#spellings = model.parts.map((field) => {
      const counts = new Map<string, number>();
      for (const name of names.of(field).keys())
        counts.set(name.normalize("NFC"), (counts.get(name.normalize("NFC")) ?? 0) + 1);
      return counts;
    });
  }

  graph(kind: string, domain: string | undefined): Graph {
    return this.links.graph(kind, this.model.links.get(kind) === 3 ? domain : undefined);
  }

  /** The named values of a field that meet all the demands. */
  values(field: number, demands: Demand[], domain?: string): string[] {
    const [first = [...this.names.of(field).keys()], ...others] = demands.map((demand) =>
      this.#meeting(field, demand, domain),
    );
    this.into.spend(first.length + 1);
    return others.map((list) => new Set(list)).reduce((left, set) => left.filter((name) => set.has(name)), first);
  }

  /** The ids of a clause's permissions, without those that a policy cannot have. */
  of({ demands, place }: Clause, domain: string | undefined): string[] {
    let joined: string[] | undefined;
    for (const field of this.model.parts) {
      const values = this.values(field, demands[field] ?? [], domain);
      this.into.spend((joined?.length ?? 1) * values.length * ENTRY_STEPS);
      joined = joined?.flatMap((start) => values.map((value) => `${start}:${value}`)) ?? values;
    }
    return (joined ?? []).flatMap((name) => this.#id(name, place) ?? []);
  }

  #id(name: string, place: Place): string | undefined {
    const id = this.into.ids.id("permission", name, () => place);
    if (id === undefined) return undefined;
    if (!this.#ambiguous.has(id)) this.#ambiguous.set(id, this.#readings(id.split(":"), 0) > 1);
    if (!this.#ambiguous.get(id)) return id;
    const why = "it would collide with another object and action that the files name";
    this.into.problems.add("loss", place, `The permission ${quoted(id)} cannot be carried over: ${why}.`);
    return undefined;
  }

  /** In how many ways the pieces between colons are named parts: `a:b:c` may be `a:b` and `c`, or `a` and `b:c`. */
  #readings(pieces: string[], part: number): number {
    const spellings = this.#spellings[part];
    if (!spellings) return pieces.length === 0 ? 1 : 0;
    this.into.spend(pieces.length);
    return pieces.reduce((sum, _, index) => {
      const count = spellings.get(pieces.slice(0, index + 1).join(":"));
      return count ? sum + count * this.#readings(pieces.slice(index + 1), part + 1) : sum;
    }, 0);
  }

  #meeting(field: number, { pattern, links, text, by }: Demand, domain: string | undefined): string[] {
    const named = this.names.of(field);
    if (!pattern) {
      const members = this.#membersIn(field, this.graph(links, domain)).get(text) ?? [];
      return named.has(text) ? [text, ...members] : members;
    }
    if (!pattern.accepts) return pattern.names;
    const key = `${field} ${by} ${text}`;
    let found = this.#matching.get(key);
    if (!found) {
      // Most names fail on their first characters, which costs little.
      const begun = [...named.keys()].filter((name) => name.startsWith(pattern.prefix ?? ""));
      this.into.spend(named.size / ENTRY_STEPS + begun.length * ENTRY_STEPS);
      this.#matching.set(key, (found = begun.filter((name) => accepts(pattern, name))));
    }
    return found;
  }

  #membersIn(field: number, graph: Graph): Entries<string[]> {
    const known = this.#members[field]?.get(graph);
    if (known) return known;
    const members = new Entries<string[]>(() => []);
    this.#members[field]?.set(graph, members);
    const named = this.names.of(field);
    for (const name of (graph.hasPatterns ? named : graph.roles).keys()) {
      if (!named.has(name)) continue;
      for (const role of graph.reach(graph.direct(name))) if (role !== name) members.declare(role).push(name);
    }
    return members;
  }
}
