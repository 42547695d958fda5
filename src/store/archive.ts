import {
  deedsOf,
  type Assignment,
  type Change,
  type Grant,
  type History,
  type Receipt,
  type Use,
} from "../model/index.js";
import type { Recalled } from "./store.js";

/** Ended grants, receipts, closed sessions and past uses, in memory. */
export class Archive implements History {
  readonly grants = new Map<string, Grant>();
  private readonly entries = new Map<string, Assignment[]>();
  readonly receipts = new Map<string, Receipt>();
  readonly sessions = new Set<string>();
  readonly uses = new Map<string, Use>();
  /** For each, one use that was it. */
  readonly deeds = new Map<string, Use>();

  /** Keeps what these changes take out of the live state, or never put in it. */
  note(changes: readonly Change[]): void {
    for (const { table, key, after } of changes) {
      if (table === "grants" && after?.state === "ENDED") this.addGrant(after);
      else if (table === "receipts" && after) this.receipts.set(key, after);
      else if (table === "sessions" && !after) this.sessions.add(key);
      else if (table === "uses" && after?.open === false) this.addUse(after);
    }
  }

  add({ grants, receipts, sessions, uses }: Recalled): void {
    for (const grant of grants) this.addGrant(grant);
    for (const receipt of receipts) this.receipts.set(receipt.id, receipt);
    for (const id of sessions) this.sessions.add(id);
    for (const use of uses) this.addUse(use);
  }

  endedGrant(id: string): Grant | undefined {
    return this.grants.get(id);
  }

  endedUnder(entry: string): readonly Assignment[] {
    return this.entries.get(entry) ?? [];
  }

  receipt(id: string): Receipt | undefined {
    return this.receipts.get(id);
  }

  hadSession(id: string): boolean {
    return this.sessions.has(id);
  }

  pastUse(id: string): Use | undefined {
    return this.uses.get(id);
  }

  wasDone(deed: string): boolean {
    return this.deeds.has(deed);
  }

  private addUse(use: Use): void {
    this.uses.set(use.id, use);
    for (const deed of deedsOf(use)) this.deeds.set(deed, use);
  }

  private addGrant(grant: Grant): void {
    if (this.grants.has(grant.id)) return;
    this.grants.set(grant.id, grant);
    if (grant.kind !== "assignment" || grant.entry === null) return;
    const others = this.entries.get(grant.entry);
    if (others) others.push(grant);
    else this.entries.set(grant.entry, [grant]);
  }
}
