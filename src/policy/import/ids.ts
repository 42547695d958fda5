import { type Place, type Problems, quoted } from "./problems.js";

export type IdKind = "user" | "group" | "role" | "permission";

const LONGEST_ID = 256;
const LONGEST_SCOPE = 1024;
const isLonger = (text: string, limit: number) => text.length > limit && Array.from(text).length > limit;

/** Turns a source's names into ids, and reports those that cannot be. `where` is called only for a problem. */
export class Ids {
  /** Permissions that the source spells in two ways that a policy cannot tell apart. Neither is carried over. */
  readonly colliding = new Set<string>();
  readonly #spellings = new Map<string, string>();

  constructor(private readonly problems: Problems) {}

  id(kind: IdKind, name: string, where: () => Place): string | undefined {
    const id = name.normalize("NFC");
    if (/\p{Cc}/u.test(id)) {
      this.problems.add("error", where(), `The ${kind} ${quoted(id)} has a line break or control character in it.`);
      return undefined;
    }
    const why = isLonger(id, LONGEST_ID)
      ? `it is longer than ${LONGEST_ID} characters`
      : kind === "permission" && this.#unfitPermission(id, name);
    if (!why) return id;
    this.problems.add("loss", where(), `The ${kind} ${quoted(id)} cannot be carried over: ${why}.`);
    return undefined;
  }

  scope(path: string, where: () => Place): string | undefined {
    const scope = path.normalize("NFC");
    if (/\p{Cc}/u.test(scope) || scope.split("/").some((segment) => ["", ".", ".."].includes(segment))) {
      const rule = 'no part may be empty, "." or "..", or have a control character';
      this.problems.add("error", where(), `The scope ${quoted(scope)} is not a path such as eu/berlin: ${rule}.`);
      return undefined;
    }
    const why = isLonger(scope, LONGEST_SCOPE)
      ? `it is longer than ${LONGEST_SCOPE} characters`
      : scope.split("/").includes("*") && 'a scope has no wildcards, and covers all that is below it (leave "*" out)';
    if (!why) return scope;
    this.problems.add("loss", where(), `The scope ${quoted(scope)} cannot be carried over: ${why}.`);
    return undefined;
  }

  #unfitPermission(id: string, name: string): string | undefined {
    if (id.startsWith("locum:")) return '"locum:" begins the built-in permissions';
    if (id.includes("*")) return 'a policy would read "*" as a pattern';
    const first = this.#spellings.get(id);
    if (first === undefined) this.#spellings.set(id, name);
    else if (first !== name) {
      this.colliding.add(id);
      return "it collides with an earlier one that differs only in its Unicode form, which is left out too";
    }
    return undefined;
  }
}
