import type { Gathering } from "../gathering.js";
import { type Place, quoted } from "../problems.js";
import type { Clause, Demand } from "./clauses.js";
import type { Rule } from "./lines.js";
import type { Links } from "./links.js";
import type { Model } from "./model.js";
import { patternOf } from "./patterns.js";

/** What the files name, of which a policy's ids are made. A wildcard stands for these and no others. */
export class Names {
  /** For each field of the request, its values and where each is first named. */
  readonly #values: Map<string, Place>[];
  /** The kinds of link that lead from a subject to its roles. */
  readonly subjectLinks: string[];
  /** The subjects that are some link's role. Any other is a user. */
  readonly roles = new Set<string>();

  constructor(
    private readonly model: Model,
    idle: Rule[],
    clauses: Clause[],
    private readonly links: Links,
  ) {
    this.#values = model.request.map(() => new Map<string, Place>());
    const linkTests = model.alternatives.flat().filter((test) => test.kind === "link");
    this.subjectLinks = [
      ...new Set(linkTests.filter(({ field }) => field === model.subject).map((test) => test.links)),
    ];

    // A rule's text is a pattern only if it also stands in a link.
    const linked = new Set(links.all.flatMap(({ kind, member, role }) => [`${kind} ${member}`, `${kind} ${role}`]));
    const spelt = ({ pattern, links: kind, text }: Demand) =>
      pattern?.names ??
      (kind !== undefined && linked.has(`${kind} ${text}`) ? (links.patternOf(kind, text)?.names ?? []) : [text]);
    for (const { demands, place } of clauses) {
      for (const [field, list] of demands.entries()) {
        for (const demand of list) for (const name of spelt(demand)) this.#add(field, name, place);
      }
    }
    // A rule that has no effect, or cannot be carried over, still names things that another's pattern may cover.
    for (const test of model.alternatives.flat()) {
      if ((test.kind !== "compare" && test.kind !== "link") || typeof test.operand === "string") continue;
      for (const { values, place } of idle) {
        const text = values[test.operand] ?? "";
        const names =
          test.kind === "link"
            ? spelt({ text, by: test.links, links: test.links })
            : (patternOf(test.by, text)?.names ?? []);
        for (const name of names) if (name !== "" && !name.includes("*")) this.#add(test.field, name, place);
      }
    }
    for (const { kind, member, role, domain, place } of links.all) {
      for (const { field } of linkTests.filter((test) => test.links === kind)) {
        for (const text of [member, role])
          for (const name of links.patternOf(kind, text)?.names ?? []) this.#add(field, name, place);
        if (field === model.subject) {
          this.roles.add(role);
          this.#add(field, role, place);
        }
        if (domain === undefined || model.domain === undefined) continue;
        for (const name of links.patternOf("domain", domain)?.names ?? []) this.#add(model.domain, name, place);
      }
    }
  }

  of(field: number): ReadonlyMap<string, Place> {
    return this.#values[field] ?? new Map();
  }

  /** Names each wildcard that allows more than the files name. */
  reportOpenEnds(clauses: Clause[], { problems }: Gathering): void {
    const { model, links } = this;
    const beyond = (field: number) => `any ${model.request[field] ?? ""} that the files do not name`;
    const inAnyDomain = new Set(
      links.all.flatMap(({ role, domain }) =>
        domain !== undefined && links.patternOf("domain", domain)?.open ? [role] : [],
      ),
    );
    // Whoever has a role only in domains that are named has nothing in others, whatever the role's rules say.
    const keepsToNamedDomains = ({ links: kind, text }: Demand) =>
      model.links.get(kind ?? "") === 3 && this.roles.has(text) && !inAnyDomain.has(text);

    for (const { demands, place } of clauses.filter(({ allows }) => allows && model.effect !== "deny")) {
      for (const [field, list] of demands.entries()) {
        if (!list.every(({ pattern }) => pattern?.open)) continue;
        if (field === model.domain && demands[model.subject]?.some(keepsToNamedDomains)) continue;
        const what = list[0] ? `The pattern ${quoted(list[0].text)}` : `Leaving ${model.request[field] ?? ""} open`;
        problems.add("loss", place, `${what} cannot be carried over for ${beyond(field)}.`);
      }
    }
    for (const test of model.alternatives.flat()) {
      if (test.kind === "compare" && test.by === "regexMatch") {
        problems.add(
          "note",
          model.matcherPlace,
          `regexMatch also finds a word inside a longer one. The policy does not, for ${beyond(test.field)}.`,
        );
      }
      if (test.kind !== "link") continue;
      for (const { kind, member, role, place } of links.all) {
        for (const name of kind === test.links ? [member, role] : []) {
          if (links.patternOf(kind, name)?.open)
            problems.add(
              "loss",
              place,
              `The pattern ${quoted(name)} cannot be carried over for ${beyond(test.field)}.`,
            );
        }
      }
    }
  }

  #add(field: number, name: string, place: Place): void {
    if (!this.#values[field]?.has(name)) this.#values[field]?.set(name, place);
  }
}
