import { isObject, same, SECTIONS, type Change, type Refusal } from "../../model/index.js";
import type { Amendment, Exchange } from "../../store/index.js";

const ERASED = "[erased]";
/** All else in a user's entry goes: in a refused one, a name or attribute may stand under any key. */
const IMPERSONAL = new Set(["id", "disabled", "roles"]);
const OTHER_SECTIONS: ReadonlySet<string> = new Set(SECTIONS.filter((section) => section !== "users"));

function mapValues(object: object, map: (value: unknown, key: string) => unknown): object {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));
}

function impersonal(entry: unknown): unknown {
  if (!isObject(entry)) return entry === null ? null : {};
  return Object.fromEntries(Object.entries(entry).filter(([key]) => IMPERSONAL.has(key)));
}

/** A request about a use, without what it said of the occasion and the resource. */
function withoutFacts({ context, resource, ...rest }: Record<string, unknown>): object {
  return { ...rest, ...(isObject(resource) && { resource: { id: resource.id ?? null } }) };
}

/** Whole words only, the longest first. */
function patternOf(names: Iterable<string>): RegExp | undefined {
  const forms = [...names]
    .flatMap((name) => [name, name.normalize("NFC"), name.normalize("NFD"), JSON.stringify(name).slice(1, -1)])
    .sort((a, b) => b.length - a.length)
    .map((name) => name.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"));
  if (forms.length === 0) return undefined;
  return new RegExp(`(?<![\\p{L}\\p{N}])(?:${[...new Set(forms)].join("|")})(?![\\p{L}\\p{N}])`, "gu");
}

/** Events without one user's name and attributes. Their id stays, since the rest of the log rests on it. */
export class Erased implements Amendment {
  private readonly names: RegExp | undefined;

  /** The names that they had are also blanked wherever a refused write has them. `uses` are those that they opened. */
  constructor(
    private readonly user: string,
    names: readonly string[],
    private readonly uses: ReadonlySet<string>,
  ) {
    this.names = patternOf(names.filter((name) => name.trim() !== "" && name !== user));
  }

  changes(changes: readonly Change[]): readonly Change[] | undefined {
    const erased = changes.map((change) => this.change(change));
    return erased.some((change, i) => change !== changes[i] && !same(change, changes[i])) ? erased : undefined;
  }

  exchange(command: string, sent: Exchange): Exchange | undefined {
    let input = this.input(command, sent.input);
    const isTheirs = input !== sent.input && command !== "applyPolicy";
    if (sent.refusals.length > 0) input = this.unnamed(input);
    const erased = { input, refusals: sent.refusals.map((refusal) => this.refusal(refusal, isTheirs)) };
    return same(erased, sent) ? undefined : erased;
  }

  private isUser(id: unknown): boolean {
    return (typeof id === "string" || typeof id === "number") && String(id).normalize("NFC") === this.user;
  }

  private change(change: Change): Change {
    const both = (blank: object) =>
      ({
        ...change,
        before: change.before && { ...change.before, ...blank },
        after: change.after && { ...change.after, ...blank },
      }) as Change;
    if (change.table === "users" && change.key === this.user) return both({ name: null, attrs: {} });
    // A key is often named for its owner.
    if (change.table === "keys" && (change.before ?? change.after)?.user === this.user) return both({ name: null });
    if (change.table === "uses" && (change.before ?? change.after)?.user === this.user)
      return both({ attrs: {}, context: {} });
    return change;
  }

  /** The same value if it is not about the user. */
  private input(command: string, input: unknown): unknown {
    if (!isObject(input)) return input;
    if (command === "applyPolicy") return { ...input, document: this.document(input.document) };
    if (command === "startUse") return this.isUser(input.user) ? withoutFacts(input) : input;
    if (command === "continueUse")
      return this.uses.has(String(input.id).normalize("NFC")) ? withoutFacts(input) : input;
    if (command === "createKey") return this.isUser(input.user) && "name" in input ? { ...input, name: null } : input;
    return (command === "putUser" || command === "updateUser") && this.isUser(input.id) ? impersonal(input) : input;
  }

  /** A refused one can have any form: the text of a file, a list of users, or a misspelt section. */
  private document(document: unknown): unknown {
    if (!isObject(document)) {
      return JSON.stringify(document ?? null).includes(JSON.stringify(this.user).slice(1, -1)) ? ERASED : document;
    }
    return mapValues(document, (section, name) => {
      if (OTHER_SECTIONS.has(name)) return section;
      if (isObject(section)) return mapValues(section, (entry, id) => (this.isUser(id) ? impersonal(entry) : entry));
      if (!Array.isArray(section)) return section;
      return section.map((entry: unknown) => (isObject(entry) && this.isUser(entry.id) ? impersonal(entry) : entry));
    });
  }

  private refusal({ path, users, permissions, ...rest }: Refusal, isTheirs: boolean): Refusal {
    // What was not found may be a name that was sent in place of an id.
    const refusal = { ...rest, ...this.unnamed({ ...(users && { users }), ...(permissions && { permissions }) }) };
    const isInEntry = path?.[0] === "document" && !OTHER_SECTIONS.has(String(path[1])) && this.isUser(path[2]);
    if (!isTheirs && !isInEntry) {
      return { ...refusal, message: this.unnamed(refusal.message), ...(path && { path: this.unnamed(path) }) };
    }
    return { ...refusal, message: ERASED, ...(path && isInEntry && { path: path.slice(0, 3) }) };
  }

  private unnamed<T>(value: T): T {
    const { names } = this;
    if (!names) return value;
    if (typeof value === "string") return value.replace(names, ERASED) as T;
    if (Array.isArray(value)) return value.map((item: unknown) => this.unnamed(item)) as T;
    return isObject(value) ? (mapValues(value, (item) => this.unnamed(item)) as T) : value;
  }
}
