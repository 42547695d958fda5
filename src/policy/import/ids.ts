import { type Place, type Problems, quoted, type Severity } from "./problems.js";

export type IdKind = "user" | "group" | "role" | "permission";

const perKind = <T>(make: () => T): Record<IdKind, T> => ({
  user: make(),
  group: make(),
  role: make(),
  permission: make(),
});

const LONGEST_ID = 256;
const LONGEST_SCOPE = 1024;
const isLonger = (text: string, limit: number) => text.length > limit && Array.from(text).length > limit;

/** A spreadsheet has overwritten the id, and may have given several people the same one. */
const OVERWRITTEN = /^(\d(\.|,)\d+E\+\d+|\dE\+\d+|#(N\/A|REF!|VALUE!|NAME\?|DIV\/0!|NUM!|NULL!))$/;
const FORMATTED = /^(\d+\.0+|\d{1,3}([,.\u00A0\u202F ]\d{3})+)$/;
const PLACEHOLDER = /^(-+|n\/a|null|none|nan|\\N)$/i;

/** Ids that people would take for the same have the same likeness. */
const likeness = (id: string) =>
  id
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\p{Cf}|\.$/gu, "");

/** Turns a source's names into ids, and reports those that cannot be. `where` is called only for a problem. */
export class Ids {
  /** Ids that two things of the source would share. Neither is carried over. */
  readonly colliding = perKind(() => new Set<string>());
  readonly #spellings = new Map<string, string>();
  /** From a name to its id. A large table repeats each many times, and they then share one string. */
  readonly #accepted = perKind(() => new Map<string, string>());
  readonly #likenesses = new Map<string, string>();
  readonly #formatted = new Set<IdKind>();

  /** People type a name in whichever Unicode form, but to a program that is `exact` each form is another name. */
  constructor(
    private readonly problems: Problems,
    private readonly exact: boolean,
  ) {}

  /** A name that is joined from parts comes with an `origin`, which tells apart the things that it could stand for. */
  id(kind: IdKind, name: string, where: () => Place, origin = name): string | undefined {
    const known = this.#accepted[kind].get(origin);
    if (known !== undefined) return known;
    const id = name.normalize("NFC");
    const report = (severity: Severity, fault: string) => {
      this.problems.add(severity, where(), `The ${kind} ${quoted(id)} ${fault}.`);
    };
    const fault = faultOf(id);
    if (fault) {
      report("error", fault);
      return undefined;
    }
    const why = isLonger(id, LONGEST_ID)
      ? `it is longer than ${LONGEST_ID} characters`
      : ((kind === "permission" ? unfitPermission(id) : undefined) ?? this.#collision(kind, id, origin));
    if (why) {
      report("loss", `cannot be carried over: ${why}`);
      return undefined;
    }
    const doubt = this.#doubtAbout(kind, id);
    if (doubt) report("note", doubt);
    this.#accepted[kind].set(origin, id);
    return id;
  }

  scope(path: string, where: () => Place): string | undefined {
    const scope = path.normalize("NFC");
    if (/[\p{Cc}\p{Surrogate}]/u.test(scope) || scope.split("/").some((segment) => ["", ".", ".."].includes(segment))) {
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

  #collision(kind: IdKind, id: string, origin: string): string | undefined {
    if (kind !== "permission" && !this.exact) return undefined;
    const first = this.#spellings.get(`${kind} ${id}`) ?? origin;
    this.#spellings.set(`${kind} ${id}`, first);
    if (first === origin) return undefined;
    this.colliding[kind].add(id);
    const how =
      first.normalize("NFC") === origin.normalize("NFC")
        ? "differs only in its Unicode form"
        : "would have the same id";
    return `it collides with an earlier one that ${how}, which is left out too`;
  }

  /** An id is never changed, so a likely slip is only pointed out. */
  #doubtAbout(kind: IdKind, id: string): string | undefined {
    const key = `${kind} ${likeness(id)}`;
    const twin = this.#likenesses.get(key) ?? id;
    this.#likenesses.set(key, twin);
    if (twin !== id) return `is nearly ${quoted(twin)}, but they stay two ${kind}s`;
    if (PLACEHOLDER.test(id)) return "looks like an empty cell, but is taken as an id";
    if (!FORMATTED.test(id) || this.#formatted.has(kind)) return undefined;
    this.#formatted.add(kind);
    return "looks like a formatted number, but it and any like it are taken as written";
  }
}

function unfitPermission(id: string): string | undefined {
  if (id.startsWith("locum:")) return '"locum:" begins the built-in permissions';
  return id.includes("*") ? 'a policy would read "*" as a pattern' : undefined;
}

function faultOf(id: string): string | undefined {
  if (id === "") return "is empty";
  if (/\p{Surrogate}/u.test(id)) return "is not well-formed Unicode";
  if (/\p{Cc}/u.test(id)) return "has a line break or control character in it";
  return OVERWRITTEN.test(id)
    ? "is what a spreadsheet made of the id; format the column as text and export it again"
    : undefined;
}
