import { Entries } from "../draft.js";
import type { Gathering } from "../gathering.js";
import type { Clause, Demand } from "./clauses.js";
import type { Graph } from "./links.js";
import type { Model } from "./model.js";
import type { Names } from "./names.js";
import { accepts } from "./patterns.js";
import type { Permissions } from "./permissions.js";

interface Tried {
  order: number;
  allows: boolean;
  subject: Demand[];
  permissions: string[];
}

/** Casbin's answers in one domain, as the set of permissions that it allows each subject. */
export class Answers {
  /** By a name that the subject must be, or reach. */
  readonly #byName = new Entries<Tried[]>(() => []);
  readonly #forAnyone: Tried[] = [];
  /** The names that some clause tells from others who have the same roles. */
  readonly #singledOut = new Set<string>();
  #hasPatterns = false;
  readonly #graphs: Map<string, Graph>;
  readonly #shared = new Map<string, Set<string>>();
  /** What is allowed before any rule is asked. */
  readonly #otherwise: string[];

  constructor(
    private readonly model: Model,
    private readonly names: Names,
    permissions: Permissions,
    domain: string | undefined,
    clauses: Clause[],
    private readonly spend: Gathering["spend"],
  ) {
    this.#graphs = new Map(names.subjectLinks.map((kind) => [kind, permissions.graph(kind, domain)]));
    for (const [order, clause] of clauses.entries()) {
      const subject = clause.demands[model.subject] ?? [];
      const tried = { order, allows: clause.allows, subject, permissions: permissions.of(clause, domain) };
      const named = subject.filter(({ pattern }) => !pattern?.accepts);
      (named[0] ? this.#byName.declare(named[0].text) : this.#forAnyone).push(tried);
      for (const { text } of named) this.#singledOut.add(text);
      this.#hasPatterns ||= named.length < subject.length;
    }
    this.#otherwise =
      model.effect === "deny" ? permissions.of({ allows: true, demands: [], place: model.matcherPlace }, domain) : [];
  }

  /** Those who may be allowed something, or have a role. */
  subjects(): Iterable<string> {
    const graphs = [...this.#graphs.values()];
    const named = this.names.of(this.model.subject);
    if (this.#forAnyone.length > 0 || this.model.effect === "deny" || graphs.some((graph) => graph.hasPatterns))
      return named.keys();
    return new Set([...this.#byName.keys(), ...graphs.flatMap((graph) => [...graph.roles.keys()])]);
  }

  allowsNoUser(): boolean {
    return [...this.subjects()].every((name) => this.names.roles.has(name) || this.ofUser(name).size === 0);
  }

  directRoles(name: string): string[] {
    return [...new Set([...this.#graphs.values()].flatMap((graph) => graph.direct(name)))].sort();
  }

  /** Users who cannot be told apart get the very same set. */
  ofUser(name: string): ReadonlySet<string> {
    const direct = (graph: Graph) => graph.direct(name);
    if (this.#hasPatterns || this.#singledOut.has(name)) return this.#allowed(name, direct, this.#otherwise);
    const key = JSON.stringify([...this.#graphs.values()].map((graph) => direct(graph).sort()));
    let allowed = this.#shared.get(key);
    if (!allowed) this.#shared.set(key, (allowed = this.#allowed(name, direct, this.#otherwise)));
    return allowed;
  }

  /** What the rules give to someone who has this role and no other, for having it. */
  ofRole(role: string): ReadonlySet<string> {
    return this.#allowed(undefined, () => [role], []);
  }

  #allowed(name: string | undefined, direct: (graph: Graph) => string[], otherwise: string[]): Set<string> {
    const reached = new Map([...this.#graphs].map(([kind, graph]) => [kind, graph.reach(direct(graph))]));
    const meets = ({ pattern, links, text }: Demand) =>
      pattern ? name !== undefined && accepts(pattern, name) : name === text || reached.get(links)?.has(text);
    const known = new Set([
      ...(name === undefined ? [] : [name]),
      ...[...reached.values()].flatMap((roles) => [...roles]),
    ]);
    const candidates = [...known]
      .flatMap((each) => this.#byName.get(each) ?? [])
      .concat(name === undefined ? [] : this.#forAnyone);
    this.spend(candidates.length + otherwise.length + 1);

    // The last word stands: that of a rule that denies or, by priority, of the first rule.
    const weight = ({ order, allows }: Tried) => (this.model.effect === "priority" ? -order : Number(!allows));
    const allowed = new Set(otherwise);
    for (const { allows, permissions } of candidates
      .filter(({ subject }) => subject.every(meets))
      .sort((a, b) => weight(a) - weight(b))) {
      this.spend(permissions.length);
      for (const permission of permissions) allowed[allows ? "add" : "delete"](permission);
    }
    return allowed;
  }
}
