import { certain, nextDue, type Instant, type State } from "../../model/index.js";
import { prunedCommit, type Annals } from "../annals.js";
import type { Filling, Source, Unfillable } from "../copy.js";
import { headAfter, type Event } from "../event.js";
import type { Graph, Head, Lock, Log, Store } from "../store.js";
import { annalsOf } from "./annals.js";
import { rowsOf, type Connection } from "./connection.js";
import { readInstants } from "./entries.js";
import { logWrites } from "./event-writes.js";
import { Claim } from "./filling-claim.js";
import { Neo4jFilling } from "./filling.js";
import { readGraph } from "./graph.js";
import { send } from "./pipeline.js";
import { loadState } from "./live-state.js";
import { readLog, recall } from "./reads.js";
import { recordWrites } from "./record-writes.js";
import { readSource } from "./source.js";
import { createTenant, dropTenant, finishAbandonedDrops } from "./tenants.js";
import { takeTurn } from "./turns.js";

/** Milliseconds that one statement may take. */
const POLLING = 3_000;
const READING = 30_000;
const LOADING = 5 * 60_000;

export class Neo4jStore implements Store {
  private closed = false;

  constructor(private readonly connection: Connection) {}

  create(tenant: string, event: Event, throwaway: boolean): Promise<boolean> {
    return createTenant(this.connection, tenant, event, throwaway);
  }

  drop(tenant: string): Promise<boolean> {
    return dropTenant(this.connection, tenant);
  }

  async heads(tenants: readonly string[]) {
    type Row = { now: Instant; heads: (Head & { id: string })[] };
    const [row] = await rowsOf<Row>(this.connection.within(POLLING), "read/heads", { tenants });
    const { now, heads } = certain(row, "the store's time");
    return { now, heads: new Map(heads.map(({ id, ...head }) => [id, head])) };
  }

  async lock(tenant: string, allowance: number): Promise<Lock | undefined> {
    type Row = { now: Instant; head: Head };
    const { transaction, row, until } = await takeTurn<Row>(this.connection, Math.ceil(allowance), "write/lock", {
      tenant,
    });
    if (!row) {
      transaction.end();
      return undefined;
    }
    return {
      ...row,
      ...readLog(transaction, tenant),
      remaining: () => until - performance.now(),
      recall: (questions) => recall(transaction, tenant, questions),
      holds: async (position, token) => {
        const found = await rowsOf(transaction, "read/event-at", { tenant, position: BigInt(position), token });
        if (found.length > 0 || position > row.head.position) return found.length > 0;
        if ((await readInstants(transaction, tenant, [position]))[0] === undefined) throw prunedCommit();
        return false;
      },
      commit: async (events, state) => {
        function* writes(head: Head) {
          yield* recordWrites(
            tenant,
            events.flatMap(({ changes }) => changes),
          );
          yield* logWrites(events, head, nextDue(state));
        }
        try {
          await send(transaction, tenant, writes(headAfter(row.head, events)));
          await transaction.commit();
        } finally {
          transaction.end();
        }
      },
      release: () => {
        transaction.end();
      },
    };
  }

  load(tenant: string): Promise<State> {
    return loadState(this.connection.within(LOADING), tenant);
  }

  log(tenant: string): Log {
    return readLog(this.connection.within(READING), tenant);
  }

  annals(tenant: string): Annals {
    return annalsOf(this.connection, tenant);
  }

  graph(tenant: string): Graph {
    return readGraph(this.connection.within(READING), tenant);
  }

  source(tenant: string): Source {
    return readSource(this.connection.within(LOADING), tenant);
  }

  async fill(tenant: string, onlyAbandoned: boolean): Promise<Filling | Unfillable> {
    const claim = await Claim.take(this.connection, tenant, onlyAbandoned);
    return typeof claim === "string" ? claim : new Neo4jFilling(claim);
  }

  async due(): Promise<string[]> {
    const rows = await rowsOf<{ id: string }>(this.connection.within(POLLING), "read/due-tenants");
    return rows.map(({ id }) => id);
  }

  async overdue(instant: Instant): Promise<string[]> {
    const rows = await rowsOf<{ id: string }>(this.connection.within(READING), "read/overdue-tenants", { instant });
    return rows.map(({ id }) => id);
  }

  unfinishedErasures(): Promise<{ tenant: string; position: number }[]> {
    return rowsOf(this.connection.within(READING), "read/unfinished-erasures", {});
  }

  finishDrops(): Promise<void> {
    return finishAbandonedDrops(this.connection, () => !this.closed);
  }

  close(): Promise<void> {
    this.closed = true;
    return this.connection.close();
  }
}
