import { isObject } from "../../engine/index.js";

export type Data = Record<string, unknown>;
export type Key = string | number;

/** Something that went wrong, in a subgraph's words or in ours. */
export interface Complaint {
  readonly message: string;
  readonly extensions: Readonly<Record<string, unknown>>;
  /** Our own words hold nobody's data. */
  readonly isOurs: boolean;
}

export interface Fault extends Complaint {
  /** Where in its object or list it lies. Without a key it stands for every field that did not arrive. */
  readonly key?: Key;
  /** The rest of its path, below a null that it caused. */
  readonly rest: readonly Key[];
}

export const failure = (message: string): Complaint => ({
  message,
  extensions: { code: "SUBGRAPH_FAILED" },
  isOurs: true,
});

/** A field may be named `constructor`. */
export function read(data: object, key: Key): unknown {
  const value = (data as Data)[key];
  return typeof value === "function" ? undefined : value;
}

const NONE: readonly Fault[] = [];

/**
 * All that the subgraphs have answered, as one tree. A fault hangs on the object or list that it is about, not on a
 * path, so it goes wherever that goes, and is withheld with it.
 */
export class Fetched {
  readonly root: Data = {};
  /** About no place in particular. */
  readonly general: Complaint[] = [];
  private readonly faults = new Map<object, Fault[]>();

  constructor(private readonly isAbstract: (typename: unknown) => boolean) {}

  /** Hangs a complaint as far down its path as there is data. */
  blame(holder: object, path: readonly Key[], complaint: Complaint): void {
    const [key, ...rest] = path;
    const below = key === undefined || rest.length === 0 ? undefined : read(holder, key);
    if (typeof below === "object" && below !== null) this.blame(below, rest, complaint);
    else this.add(holder, { ...complaint, key, rest });
  }

  faultsAt(holder: object, key: Key): readonly Fault[] {
    const faults = this.faults.size > 0 ? this.faults.get(holder) : undefined;
    if (!faults) return NONE;
    const own = faults.filter((fault) => fault.key === key);
    if (own.length > 0 || read(holder, key) !== undefined) return own;
    return faults.filter((fault) => fault.key === undefined).slice(0, 1);
  }

  /** Whether anything went wrong in or below a value. */
  isFlawed(value: unknown): boolean {
    if (this.faults.size === 0 || typeof value !== "object" || value === null) return false;
    return this.faults.has(value) || Object.values(value).some((each) => this.isFlawed(each));
  }

  merge(target: object, source: object): void {
    if (target === source) return;
    for (const key in source) {
      if (key === "__proto__") continue;
      const [old, value] = [read(target, key), read(source, key)];
      const areLists = Array.isArray(old) && Array.isArray(value) && old.length === value.length;
      if (areLists || (isObject(old) && isObject(value))) this.merge(old, value as object);
      // A subgraph with an `@interfaceObject` knows only the interface's name.
      else if (old === undefined || (key === "__typename" ? this.isAbstract(old) : old === null && value !== null)) {
        (target as Data)[key] = value;
      }
    }
    if (this.faults.size > 0) for (const fault of this.faults.get(source) ?? []) this.add(target, fault);
  }

  private add(holder: object, fault: Fault): void {
    const faults = this.faults.get(holder);
    if (faults) faults.push(fault);
    else this.faults.set(holder, [fault]);
  }
}
