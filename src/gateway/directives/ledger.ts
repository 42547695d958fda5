import { randomUUID } from "node:crypto";
import {
  isCoarser,
  LocumError,
  OPERATOR,
  type CheckInput,
  type Generalization,
  type Grant,
  type Outcome,
  type Snapshot,
  type Tenant,
} from "../../engine/index.js";

/** The delegation by which a deputy passed. */
export interface Loan {
  readonly principal: string;
  readonly grant: string;
}

export const loanOf = (principal: string | null, grant: string): Loan | undefined =>
  principal === null ? undefined : { principal, grant };

/** A check that has passed, and that counts only once it is booked as a use. */
export interface Use {
  /** The state on which it passed. */
  readonly snapshot: Snapshot;
  readonly asked: CheckInput;
  readonly amount: number | undefined;
  readonly via: Grant;
  /** It may be booked to a later grant, or on a later state. What was decided stands only up to this level. */
  readonly coarsest: Generalization | null;
}

/** Where in the answer uses fall due. Those that are alike and fall due at one place are one. */
export interface Place {
  readonly holder: unknown;
  readonly label: string;
  /** Whether something is done here, as at a root field, and not just shown. */
  readonly isCall?: boolean;
}

export type Standing = "BOOKED" | "REFUSED" | "AWAITED";

interface Entry {
  standing: Standing;
  settled: Promise<void>;
  loan?: Loan | undefined;
}

/** So many of one ledger's writes wait at once, or a long list would fill the queue and keep out a revocation. */
const LANES = 100;

const resourceOf = ({ asked }: Use) => asked.resource?.id ?? null;
const keyOf = (use: Use, label: string) => JSON.stringify([label, use.asked.permission, resourceOf(use), use.amount]);

/** The uses that one query, or one field of a mutation, has booked. One that cannot be booked is refused. */
export class Ledger {
  private readonly entries = new Map<unknown, Map<string, Entry>>();
  /** By resource. */
  private readonly ofCalls = new Map<string | null, Use[]>();
  private underWay: Promise<void>[] = [];
  private readonly lanes: Promise<void>[] = [];

  constructor(private readonly tenant: Pick<Tenant, "write"> | undefined) {}

  /** Begins the first booking that is lacking. They go one at a time, so that none is made after a refusal. */
  standing(uses: readonly Use[], place: Place): Standing {
    for (const use of uses) {
      if (this.isCovered(use, place)) continue;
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

  /** Undefined if one is refused. Else it has the loan of the last, which may be another than the check found. */
  async book(uses: readonly Use[], place: Place): Promise<{ loan: Loan | undefined } | undefined> {
    let loan: Loan | undefined;
    for (const use of uses) {
      if (this.isCovered(use, place)) continue;
      const entry = this.entryOf(use, place);
      await entry.settled;
      if (entry.standing !== "BOOKED") return undefined;
      loan = entry.loan ?? loan;
    }
    return { loan };
  }

  /** To show what a call was booked for is part of that use, unless a rule of its own applies. */
  private isCovered(use: Use, { isCall }: Place): boolean {
    const { snapshot, asked, via } = use;
    const calls = isCall ? undefined : this.ofCalls.get(resourceOf(use));
    if (!calls) return false;
    if (calls.some((call) => call.asked.permission === asked.permission)) return true;
    // No allowance lies on an assignment, so this asks about the permission alone.
    const [assignment = via] = snapshot.livePath(via);
    return calls.some((call) => call.via.id === via.id) && !snapshot.needsBooking(asked.permission, assignment);
  }

  private entryOf(use: Use, { holder, label, isCall = false }: Place): Entry {
    const entries = this.entries.get(holder) ?? new Map<string, Entry>();
    this.entries.set(holder, entries);
    const key = keyOf(use, label);
    const known = entries.get(key);
    if (known) return known;
    const turn = this.lanes.length < LANES ? undefined : this.lanes.shift();
    const entry: Entry = {
      standing: "AWAITED",
      settled: Promise.resolve(turn).then(() => this.write(use, entry, isCall)),
    };
    entries.set(key, entry);
    this.lanes.push(entry.settled);
    return entry;
  }

  private async write(use: Use, entry: Entry, isCall: boolean): Promise<void> {
    const input = { id: randomUUID(), ...use.asked, amount: use.amount };
    let booked: Outcome["use"] | undefined;
    try {
      booked = (await this.tenant?.write(OPERATOR, { name: "startUse", input }))?.use;
    } catch (error) {
      if (!(error instanceof LocumError)) throw error;
    }
    entry.standing = "REFUSED";
    if (!booked || isCoarser(booked.level, use.coarsest)) return;
    entry.standing = "BOOKED";
    entry.loan = loanOf(booked.principal, booked.via);
    const resource = resourceOf(use);
    if (isCall && resource !== null) this.ofCalls.set(resource, [...(this.ofCalls.get(resource) ?? []), use]);
  }
}
