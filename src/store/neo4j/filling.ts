import { nextDue, type Change, type State } from "../../model/index.js";
import { missingSource, type CopiedEvent, type Filling } from "../copy.js";
import { firstHead, type Event } from "../event.js";
import type { Head } from "../store.js";
import { rowsOf, type Transaction } from "./connection.js";
import { eventAndTouchWrites, headWrite } from "./event-writes.js";
import type { Claim } from "./filling-claim.js";
import { pages, PORTION, send, type Write } from "./pipeline.js";
import { recordWrites } from "./record-writes.js";
import { deletePortion, firstWrites } from "./tenants.js";

/** Records that are made ready for the driver at one time, which holds the thread. */
const PAGE = 500;
/** Smaller transactions are slower. Larger ones need more of Neo4j's memory, and on a busy one outlast their timeout. */
const TRANSACTION = { weight: 5 * PORTION, milliseconds: 2_000 };

function* writesOf(tenant: string, changes: readonly Change[]): Generator<Write> {
  for (const page of pages(changes, PAGE)) {
    const sources = page.flatMap(({ table, after }) =>
      table === "grants" && after?.kind === "delegation" && !after.request ? [after.source] : [],
    );
    const ids = [...new Set(sources)];
    if (ids.length > 0) yield { file: "awaited-grants", parameters: { ids }, weight: ids.length };
    yield* recordWrites(tenant, page);
  }
}

/** Fills a tenant in many transactions, of which the last makes it appear. */
export class Neo4jFilling implements Filling {
  readonly throwaway: boolean;

  constructor(private readonly claim: Claim) {
    this.throwaway = claim.throwaway;
  }

  putRecords(changes: readonly Change[]): Promise<void> {
    return this.write(writesOf(this.claim.tenant, changes));
  }

  putEvents(events: readonly CopiedEvent[]): Promise<void> {
    return this.write(eventAndTouchWrites(events));
  }

  async finish(head: Head, state: State): Promise<void> {
    const { tenant } = this.claim;
    await this.claim.commit(async (transaction) => {
      const [awaited] = await rowsOf<{ id: string }>(transaction, "read/awaited-grant", { tenant });
      if (awaited) throw missingSource(awaited.id);
      await this.reveal(transaction, head, [headWrite(head, nextDue(state))]);
    });
    this.claim.release();
  }

  async abandon(event: Event): Promise<void> {
    const { claim } = this;
    const head = firstHead(event, this.throwaway);
    try {
      while (await claim.commit((transaction) => deletePortion(transaction, claim.tenant)));
      await claim.commit((transaction) =>
        this.reveal(transaction, head, firstWrites(claim.tenant, event, this.throwaway)),
      );
    } finally {
      claim.release();
    }
  }

  private async reveal(transaction: Transaction, { origin, throwaway }: Head, writes: Iterable<Write>): Promise<void> {
    const { tenant } = this.claim;
    await transaction.each("write/end-filling", { tenant, origin, throwaway });
    await send(transaction, tenant, writes);
  }

  private async write(writes: Iterator<Write>): Promise<void> {
    for (let next = writes.next(); !next.done;) {
      await this.claim.commit(async (transaction) => {
        const until = performance.now() + TRANSACTION.milliseconds;
        for (let weight = 0; !next.done && weight < TRANSACTION.weight;) {
          weight += next.value.weight;
          await send(transaction, this.claim.tenant, [next.value]);
          next = writes.next();
          if (performance.now() > until) break;
        }
      });
    }
  }
}
