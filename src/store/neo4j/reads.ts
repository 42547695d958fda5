import { type Change } from "../../model/index.js";
import type { Log, Questions, Recalled, Step } from "../store.js";
import { rowsOf, type Runner } from "./connection.js";
import { readGrant } from "./grant-nodes.js";
import { NODES } from "./nodes.js";
import { portions } from "./pipeline.js";
import type { Properties } from "./values.js";

const EVENTS_PER_READ = 100;

interface EventRow extends Omit<Step, "changes"> {
  readonly position: number;
  readonly changes: string;
  readonly chunks: number;
}

export function readLog(runner: Runner, tenant: string): Log {
  /** Undefined if a chunk is missing, as one is while a commit is still being applied. */
  async function changesOf({ position, changes, chunks }: EventRow): Promise<Change[] | undefined> {
    const lists = [JSON.parse(changes) as Change[]];
    if (chunks > 1) {
      const ids = Array.from({ length: chunks - 1 }, (_, i) => `${position}/changes/${i + 1}`);
      await runner.each("read/chunks", { tenant, ids }, ({ index, text }: { index: number; text: string }) => {
        lists[index] = JSON.parse(text) as Change[];
      });
    }
    return Object.keys(lists).length === chunks ? lists.flat() : undefined;
  }

  return {
    async stepsAfter(revision, token, last) {
      const range = { first: BigInt(revision), last: BigInt(Math.min(last, revision + EVENTS_PER_READ)) };
      const [known, ...rows] = await rowsOf<EventRow>(runner, "read/log", { tenant, ...range });
      if (known?.revision !== revision || known.token !== token) return [];
      const steps: Step[] = [];
      for (const row of rows) {
        const changes = row.revision === revision + steps.length + 1 ? await changesOf(row) : undefined;
        if (!changes) break;
        steps.push({ revision: row.revision, token: row.token, at: row.at, changes });
        // One large event at a time.
        if (row.chunks > 1) break;
      }
      return steps;
    },

    async tokenOf(revision) {
      const rows = await rowsOf<{ token: string }>(runner, "read/token", { tenant, revision: BigInt(revision) });
      return rows[0]?.token;
    },
  };
}

export async function recall(runner: Runner, tenant: string, questions: Questions): Promise<Recalled> {
  async function ask(name: string, asked: readonly unknown[]): Promise<Properties[]> {
    const nodes: Properties[] = [];
    for (const { items: ids } of portions(asked, () => 1)) {
      await runner.each(name, { tenant, ids }, ({ node }: { node: Properties }) => nodes.push(node));
    }
    return nodes;
  }
  const [byId, byEntry, receipts, sessions, uses, doers] = await Promise.all([
    ask("read/ended-grants", questions.grants),
    ask("read/ended-under", questions.entries),
    ask("read/receipts", questions.receipts),
    ask("read/closed-sessions", questions.sessions),
    ask("read/past-uses", questions.uses),
    ask(
      "read/past-deeds",
      questions.deeds.map((deed): unknown => JSON.parse(deed)),
    ),
  ]);
  return {
    grants: [...new Map([...byId, ...byEntry].map((node) => [node.id, node])).values()].map(readGrant),
    receipts: receipts.map((node) => NODES.receipts.read(node)),
    sessions: sessions.map(({ id }) => id as string),
    uses: [...uses, ...doers].map((node) => NODES.uses.read(node)),
  };
}
