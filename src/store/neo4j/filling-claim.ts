import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Instant } from "../../model/index.js";
import { takenAway, type Unfillable } from "../copy.js";
import { rowsOf, type Connection, type Transaction } from "./connection.js";
import { takeTurn } from "./turns.js";

/** In milliseconds. Whoever fills a tenant shows it at each `beat`, and after `silence` another may take it over. */
const LEASE = { beat: 1_000, silence: 10_000, look: 250 };
const TIMEOUT = 60_000;
const LOOKING = 3_000;

interface Seen {
  readonly revision: number;
  readonly throwaway: boolean;
  readonly now: Instant;
  /** Null unless it is being filled. */
  readonly workedAt: Instant | null;
}

/** The sole right to write to a tenant that is being filled. Each transaction proves it, so a loser writes nothing. */
export class Claim {
  private readonly heartbeat = setInterval(() => {
    void this.beat();
  }, LEASE.beat).unref();
  private beating = false;

  private constructor(
    private readonly connection: Connection,
    readonly tenant: string,
    private readonly claim: string,
    readonly throwaway: boolean,
  ) {}

  /** Of a tenant that is being filled, it waits to see whether the work goes on. */
  static async take(connection: Connection, tenant: string, abandoned: boolean): Promise<Claim | Unfillable> {
    // Any request can name a tenant that does not exist, which must cost no transaction.
    if ((await rowsOf(connection.within(LOOKING), "read/tenant", { tenant })).length === 0) return "MISSING";
    const claim = randomUUID();
    for (let first: Instant | undefined; ;) {
      if (first !== undefined) await sleep(LEASE.look);
      const { transaction, row } = await takeTurn<Seen>(connection, TIMEOUT, "write/look-before-filling", { tenant });
      try {
        if (!row) return "MISSING";
        if (row.workedAt === null) {
          if (row.revision > 0 || abandoned) return "NOT_EMPTY";
        } else {
          if (!abandoned || row.workedAt !== (first ??= row.workedAt)) return "BEING_FILLED";
          // The store's clock may have been set back since.
          if (Math.abs(row.now - row.workedAt) < LEASE.silence) continue;
        }
        await transaction.each("write/begin-filling", { tenant, claim });
        if (row.workedAt === null) await transaction.each("write/clear-log", { tenant });
        await transaction.commit();
        return new Claim(connection, tenant, claim, row.throwaway);
      } finally {
        transaction.end();
      }
    }
  }

  /** One transaction. */
  async commit<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const { tenant, claim } = this;
    const { transaction, row } = await takeTurn(this.connection, TIMEOUT, "write/lock-filling", { tenant, claim });
    try {
      if (!row) throw takenAway(tenant);
      const result = await work(transaction);
      // No beat gets past the lock, so long work would else look like silence.
      await transaction.each("write/lock-filling", { tenant, claim });
      await transaction.commit();
      return result;
    } finally {
      transaction.end();
    }
  }

  release(): void {
    clearInterval(this.heartbeat);
  }

  private async beat(): Promise<void> {
    if (this.beating) return;
    this.beating = true;
    // The next portion meets whatever went wrong here.
    await this.commit(() => Promise.resolve()).catch(() => undefined);
    this.beating = false;
  }
}
