import { CORE_SCHEMA, EVENT_ID, getScalarValue, SCALAR_STYLE, type Event, type ScalarEvent } from "js-yaml";

export type Step = string | number;
export type Container = Record<Step, unknown>;

/** Something about each member of a map or a list. */
export class Notes<T> {
  readonly #notes = new WeakMap<object, Map<Step, T>>();

  get(container: object, step: Step): T | undefined {
    return this.#notes.get(container)?.get(step);
  }

  set(container: object, step: Step, note: T | undefined): void {
    if (note === undefined) return;
    this.#notes.set(container, (this.#notes.get(container) ?? new Map<Step, T>()).set(step, note));
  }
}

export interface Offsets {
  readonly key: number;
  /** Only of a scalar: a map or a list is best found by its key. */
  readonly value: number | undefined;
}

interface Node {
  readonly value: unknown;
  readonly offset: number;
  /** How a number, a boolean or a null was written. */
  readonly spelling?: string;
}

export const DEEPEST = 100;
/** In values, with 16 characters of text counting as one. */
const MOST_REPEATED = 2_000_000;
const TYPED_TAGS = new Set(["!!int", "!!float", "!!bool", "!!null"]);

/** Thrown to stop at once. */
class Overgrown extends Error {}

/**
 * Makes plain values of a parser's events. Unlike the library's own, it keeps every key as it was written, notes
 * where things are, and goes on after a fault.
 */
export class Composer {
  readonly faults: { offset: number; message: string }[] = [];
  /** How many of the faults are duplicate keys, which leave the rest of the value sound. */
  duplicates = 0;
  readonly spellings = new Notes<string>();
  readonly #anchors = new Map<string, Node>();
  #next = 0;
  #offset = 0;
  #repeated = 0;

  constructor(
    private readonly text: string,
    private readonly events: readonly Event[],
    private readonly lineAt: (offset: number) => number,
    /** Filled if it is given, which costs much memory. */
    private readonly offsets?: Notes<Offsets>,
  ) {}

  /** With `several`, the value is the list of the documents that are not empty. */
  compose(several: boolean): Node {
    const documents: Node[] = [];
    try {
      while (this.events[this.#next++]?.type === EVENT_ID.DOCUMENT) {
        if (!this.#closes()) documents.push(this.#node(0));
        this.#closes();
      }
    } catch (error) {
      if (!(error instanceof Overgrown)) throw error;
      this.#fault(this.#offset, error.message);
    }
    const filled = documents.filter(({ spelling }) => spelling !== "");
    const [first, second] = filled;
    if (several && first) {
      const list: unknown[] = [];
      for (const document of filled) this.#put(list, list.length, document.offset, document);
      return { value: list, offset: 0 };
    }
    if (second) this.#fault(second.offset, "A second document begins here; a file holds one.");
    return first ?? { value: undefined, offset: 0 };
  }

  #fault(offset: number, message: string): void {
    this.faults.push({ offset, message });
  }

  #closes(): boolean {
    if (this.events[this.#next]?.type !== EVENT_ID.POP) return false;
    this.#next += 1;
    return true;
  }

  #node(depth: number): Node {
    const event = this.events[this.#next++];
    if (!event || !("anchorStart" in event)) throw new Error("Bug: the YAML parser gave no node.");
    const anchor = event.anchorStart < 0 ? undefined : this.text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) return this.#alias(anchor ?? "", event.anchorStart - 1, depth);

    const tag = event.tagStart < 0 ? undefined : this.text.slice(event.tagStart, event.tagEnd);
    if (tag !== undefined && !/^!!(str|map|seq)$/.test(tag) && !TYPED_TAGS.has(tag)) {
      this.#fault(event.tagStart, "This is read as a YAML tag. Put text that begins with ! in quotes.");
    }
    let node: Node;
    if (event.type === EVENT_ID.SCALAR) node = this.#scalar(event, tag);
    else {
      const offset = (this.#offset = event.start);
      node = { offset, value: event.type === EVENT_ID.SEQUENCE ? this.#list(depth + 1) : this.#map(depth + 1) };
    }
    if (anchor !== undefined) this.#anchors.set(anchor, node);
    return node;
  }

  #scalar(event: ScalarEvent, tag: string | undefined): Node {
    const plain = event.style === SCALAR_STYLE.PLAIN;
    const quoted = event.style === SCALAR_STYLE.SINGLE_QUOTED || event.style === SCALAR_STYLE.DOUBLE_QUOTED;
    // An empty value has no place of its own.
    if (event.valueStart >= 0) this.#offset = event.valueStart - (quoted ? 1 : 0);
    const text = getScalarValue(this.text, event);
    const typed = tag === undefined ? plain : TYPED_TAGS.has(tag);
    const value = typed ? CORE_SCHEMA.resolveImplicitScalarTag(text).value : text;
    return { value, offset: this.#offset, spelling: typeof value === "string" ? undefined : text };
  }

  #list(depth: number): unknown[] {
    const list: unknown[] = [];
    while (!this.#closes()) {
      const item = this.#node(depth);
      this.#put(list, list.length, item.offset, item);
    }
    return list;
  }

  #map(depth: number): Container {
    const map: Container = {};
    const seen = new Map<string, number>();
    const merged: Node[] = [];
    while (!this.#closes()) {
      const key = this.#node(depth);
      const member = this.#node(depth);
      const name = key.spelling ?? key.value;
      if (typeof name !== "string") this.#fault(key.offset, "A key must be text, not a map or a list.");
      else if (name === "<<" && this.text.startsWith("<<", key.offset)) merged.push(member);
      else if (seen.has(name)) {
        this.duplicates += 1;
        const line = this.lineAt(seen.get(name) ?? 0);
        this.#fault(key.offset, `The duplicate key ${JSON.stringify(name)} is already on line ${line}.`);
      } else {
        seen.set(name, key.offset);
        this.#put(map, name, key.offset, member);
      }
    }
    for (const { value, offset } of merged) {
      for (const from of Array.isArray(value) ? (value as unknown[]) : [value]) {
        if (typeof from === "object" && from !== null && !Array.isArray(from)) this.#fill(map, from, depth);
        else this.#fault(offset, "The merge key << takes a map, or a list of maps.");
      }
    }
    return map;
  }

  #put(container: object, step: Step, key: number, { value, offset, spelling }: Node): void {
    assign(container, step, value);
    this.spellings.set(container, step, spelling);
    this.offsets?.set(container, step, { key, value: typeof value === "object" ? undefined : offset });
  }

  #alias(anchor: string, offset: number, depth: number): Node {
    this.#offset = offset;
    const node = this.#anchors.get(anchor);
    if (node) return { ...node, offset, value: this.#copy(node.value, depth) };
    this.#fault(offset, `No anchor &${anchor} is complete before this alias. Put text that begins with * in quotes.`);
    return { value: {}, offset };
  }

  #copy(value: unknown, depth: number): unknown {
    this.#repeated += 1 + (typeof value === "string" ? value.length / 16 : 0);
    if (this.#repeated > MOST_REPEATED) throw new Overgrown(`Aliases repeat more than ${MOST_REPEATED} values.`);
    if (depth > DEEPEST) throw new Overgrown(`Aliases nest deeper than ${DEEPEST} levels.`);
    if (typeof value !== "object" || value === null) return value;
    const copy = Array.isArray(value) ? [] : {};
    this.#fill(copy, value, depth + 1);
    return copy;
  }

  /** Copies in the members that `into` lacks. */
  #fill(into: object, from: object, depth: number): void {
    for (const step of Array.isArray(from) ? from.keys() : Object.keys(from)) {
      if (Object.hasOwn(into, step)) continue;
      assign(into, step, this.#copy((from as Container)[step], depth));
      this.spellings.set(into, step, this.spellings.get(from, step));
      this.offsets?.set(into, step, this.offsets.get(from, step));
    }
  }
}

/** Unlike `=`, it takes `__proto__` for an ordinary key. */
function assign(container: object, step: Step, value: unknown): void {
  if (step !== "__proto__") (container as Container)[step] = value;
  else Object.defineProperty(container, step, { value, enumerable: true, writable: true, configurable: true });
}
