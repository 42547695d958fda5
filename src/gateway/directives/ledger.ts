import { randomUUID } from "node:crypto";
import {
  LocumError,
  OPERATOR,
  type CheckInput,
  type Generalization,
  type Grant,
  type Snapshot,
  type Tenant,
} from "../../engine/index.js";

/** The delegation by which a deputy passed. */
export interface Loan {
  readonly principal: string;
  readonly grant: string;
}

/** A check that has passed, and that counts only once it is booked as a use. */
export interface Use {
  /** The state on which it passed. */
  readonly snapshot: Snapshot;
  readonly asked: CheckInput;
  readonly amount: number | undefined;
  readonly via: Grant;
  readonly level: Generalization | null;
  readonly loan: Loan | undefined;
}

/** Where in the answer uses fall due. Those that are alike and fall due at one place are one. */
export interface Place {
  readonly holder: unknown;
  readonly label: string;
}

export type Standing = "BOOKED" | "REFUSED" | "AWAITED";

interface Entry {
  standing: Standing;
  settled: Promise<void>;
  loan?: Loan | undefined;
}

const resourceOf = ({ asked }: Use) => asked.resource?.id ?? null;
const keyOf = (use: Use, label: string) => JSON.stringify([label, use.asked.permission, resourceOf(use), use.amount]);

/** The uses that one query, or one field of a mutation, has booked. One that cannot be booked is refused. */
export class Ledger {
  private readonly entries = new Map<unknown, Map<string, Entry>>();
  private readonly ofRootFields: Use[] = [];
  private underWay: Promise<void>[] = [];

  constructor(private readonly tenant: Pick<Tenant, "write"> | undefined) {}

  /** Begins the first booking that is lacking. They go one at a time, so that none is made after a refusal. */
  standing(uses: readonly Use[], place: Place): Standing {
    for (const use of uses) {
      if (this.isCovered(use)) continue;
      const { standing, settled } = this.entryOf(use, place);
      if (standing === "AWAITED") this.underWay.push(settled);
      if (standing !== "BOOKED") return standing;
    }
    return "BOOKED";
  }

  /** Waits for the bookings that `standing` has begun. Undefined if there are none. */
  settled(): Promise<unknown> | undefined {
    const { underWay } = this;
    this.underWay = [];
    return underWay.length > 0 ? Promise.all(underWay) : undefined;
  }

  /** Whether all could be booked. */
  async book(uses: readonly Use[], place: Place): Promise<boolean> {
    for (const use of uses) {
      if (this.isCovered(use)) continue;
      const entry = this.entryOf(use, place);
      await entry.settled;
      if (entry.standing !== "BOOKED") return false;
    }
    return true;
  }

  /** Undefined if one is refused. Else it has the loan of the last, which may be another than the check found. */
  async bookRootField(uses: readonly Use[], place: Place): Promise<{ loan: Loan | undefined } | undefined> {
    let loan: Loan | undefined;
    for (const use of uses) {
      const entry = this.entryOf(use, place);
      await entry.settled;
      if (entry.standing !== "BOOKED") return undefined;
      this.ofRootFields.push(use);
      loan = entry.loan ?? loan;
    }
    return { loan };
  }

  /** To show what a root field was booked for is part of that use, unless a rule of its own applies. */
  private isCovered(use: Use): boolean {
    const { snapshot, asked, via } = use;
    const roots = this.ofRootFields.filter((root) => resourceOf(use) !== null && resourceOf(use) === resourceOf(root));
    if (roots.length === 0) return false;
    if (roots.some((root) => root.asked.permission === asked.permission)) return true;
    // No allowance lies on an assignment, so this asks about the permission alone.
    const [assignment = via] = snapshot.livePath(via);
    return roots.some((root) => root.via.id === via.id) && !snapshot.needsBooking(asked.permission, assignment);
  }

  private entryOf(use: Use, { holder, label }: Place): Entry {
    const entries = this.entries.get(holder) ?? new Map<string, Entry>();
    this.entries.set(holder, entries);
    const key = keyOf(use, label);
    let entry = entries.get(key);
    if (entry) return entry;
    entries.set(key, (entry = { standing: "AWAITED", settled: Promise.resolve() }));
    entry.settled = this.write(use, entry);
    return entry;
  }

  private async write(use: Use, entry: Entry): Promise<void> {
    let booked: Pick<Use, "loan"> | undefined;
    try {
      const input = { id: randomUUID(), ...use.asked, amount: use.amount };
      const grant = (await this.tenant?.write(OPERATOR, { name: "startUse", input }))?.use?.via;
      if (grant !== undefined) booked = grant === use.via.id ? use : fallenTo(grant, use);
    } catch (error) {
      if (!(error instanceof LocumError)) throw error;
    } finally {
      entry.standing = booked ? "BOOKED" : "REFUSED";
      entry.loan = booked?.loan;
    }
  }
}

/** A use falls to a later grant if the first cannot bear it. Undefined if that one gives less of the value. */
function fallenTo(grant: string, { snapshot, asked, level }: Use): Pick<Use, "loan"> | undefined {
  const decision = snapshot.check({ ...asked, via: grant });
  if (!decision.allowed || (decision.level ?? "LOW") !== (level ?? "LOW")) return undefined;
  return { loan: decision.onBehalfOf === null ? undefined : { principal: decision.onBehalfOf, grant } };
}
