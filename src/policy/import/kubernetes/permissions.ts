import { Entries } from "../draft.js";
import { ENTRY_STEPS, type Gathering } from "../gathering.js";
import { type Where, within } from "../structured.js";
import type { Role, Rule } from "./objects.js";

const ALL = "*";
/** How a permission spells the group with no name. */
const CORE = "core";

const isWildResource = (resource: string) => resource === ALL || resource.startsWith("*/");
const isWildUrl = (url: string) => url.endsWith(ALL);

const coversResource = (pattern: string, resource: string) =>
  pattern === ALL || (resource.includes("/") && pattern === `*${resource.slice(resource.indexOf("/"))}`);

function coversUrl(pattern: string, url: string): boolean {
  let end = pattern.length;
  while (pattern[end - 1] === ALL) end -= 1;
  return url.startsWith(pattern.slice(0, end));
}

/** Turns rules into permissions. A wildcard stands for what any rule names. */
export class Permissions {
  readonly #resources = new Entries(() => new Set<string>());
  readonly #urls = new Set<string>();
  readonly #verbs = new Set<string>();

  constructor(
    roles: Role[],
    private readonly into: Gathering,
  ) {
    const rules = roles.flatMap((role) => role.rules);
    for (const { apiGroups, nonResourceURLs, verbs } of rules) {
      for (const group of apiGroups) if (group !== ALL && group !== CORE) this.#resources.declare(group);
      for (const url of nonResourceURLs) if (!isWildUrl(url)) this.#urls.add(url);
      for (const verb of verbs) if (verb !== ALL) this.#verbs.add(verb);
    }
    for (const rule of rules) {
      for (const group of this.#groupsOf(rule)) {
        into.spend(rule.resources.length * ENTRY_STEPS + 1);
        for (const resource of rule.resources)
          if (!isWildResource(resource)) this.#resources.declare(group).add(resource);
      }
    }
  }

  /** The ids of what a rule allows on resources, and on the URLs that are none. */
  of(rule: Rule, where: Where): { onResources: string[]; onUrls: string[] } {
    const { ids, problems, spend } = this.into;
    const { apiGroups, resources, nonResourceURLs } = rule;
    if (
      [...apiGroups, ...rule.verbs].includes(ALL) ||
      resources.some(isWildResource) ||
      nonResourceURLs.some(isWildUrl)
    ) {
      problems.add(
        "note",
        where(),
        "The wildcard stands for the resources, URLs and verbs that the files name, and no others.",
      );
    }
    if (apiGroups.includes(CORE)) {
      const message = `The API group "${CORE}" cannot be carried over: it would collide with "", which is the real core group.`;
      problems.add("loss", where("apiGroups", apiGroups.indexOf(CORE)), message);
    }
    const verbs = rule.verbs.includes(ALL) ? [...this.#verbs] : rule.verbs;
    const withVerbs = (...target: string[]) => {
      spend(verbs.length * ENTRY_STEPS);
      return verbs.flatMap(
        (verb) =>
          ids.id(
            "permission",
            `${target.join("/")}:${verb}`,
            within(where, "verbs"),
            JSON.stringify([...target, verb]),
          ) ?? [],
      );
    };
    const expand = (patterns: string[], named: Set<string>, isWild: typeof isWildUrl, covers: typeof coversUrl) =>
      patterns.flatMap((pattern) => {
        spend(isWild(pattern) ? named.size + 1 : 1);
        return isWild(pattern) ? [...named].filter((each) => covers(pattern, each)) : [pattern];
      });
    return {
      onResources: this.#groupsOf(rule).flatMap((group) =>
        expand(resources, this.#resources.declare(group), isWildResource, coversResource).flatMap((resource) =>
          withVerbs(group === "" ? CORE : group, resource),
        ),
      ),
      // A request's path begins with a slash, so no other URL ever matches.
      onUrls: expand(nonResourceURLs, this.#urls, isWildUrl, coversUrl).flatMap((url) =>
        url.startsWith("/") ? withVerbs(url) : [],
      ),
    };
  }

  #groupsOf({ apiGroups }: Rule): string[] {
    return apiGroups.includes(ALL) ? [...this.#resources.keys()] : apiGroups.filter((group) => group !== CORE);
  }
}
