import { setImmediate } from "node:timers/promises";
import type { Counters, Parameters, Runner } from "./connection.js";

/** How much is sent before waiting: about this many properties or relationships, or half a megabyte of text. */
export const PORTION = 5_000;

export function weightOfText(text: string): number {
  return 1 + text.length / 100;
}

/** Cuts items into lists of about a portion each, making each item only when its turn comes. */
export function* portions<T>(
  items: Iterable<T>,
  weigh: (item: T) => number,
): Generator<{ items: T[]; weight: number }> {
  let portion = { items: [] as T[], weight: 0 };
  for (const item of items) {
    portion.items.push(item);
    portion.weight += weigh(item);
    if (portion.weight < PORTION) continue;
    yield portion;
    portion = { items: [], weight: 0 };
  }
  if (portion.items.length > 0) yield portion;
}

/** Cuts items into lists that take no more than a few milliseconds to turn into writes. */
export function* pages<T>(items: Iterable<T>, length = 1_000): Generator<T[]> {
  for (const portion of portions(items, () => PORTION / length)) yield portion.items;
}

export interface Write {
  /** Of its statement in cypher/write/. */
  readonly file: string;
  readonly parameters: Parameters;
  readonly weight: number;
  /** What Neo4j must report having done, since a MATCH that misses drops its row without a word. */
  readonly expected?: Counters;
}

async function run(runner: Runner, tenant: string, { file, parameters, expected = {} }: Write): Promise<void> {
  const counters = await runner.each(`write/${file}`, { tenant, ...parameters });
  for (const [name, count] of Object.entries(expected)) {
    if (counters[name] === count) continue;
    throw new Error(
      `The graph of tenant ${tenant} is not as its log left it: write/${file} gave ${name} ${counters[name] ?? 0}, not ${count}.`,
    );
  }
}

/**
 * Sends small writes together, in one round trip, and large ones a portion at a time. Each portion is made while Neo4j
 * works on the one before.
 */
export async function send(runner: Runner, tenant: string, writes: Iterable<Write>): Promise<void> {
  let sent: Promise<unknown> | undefined;
  for (const { items } of portions(writes, ({ weight }) => weight)) {
    if (sent) await sent;
    sent = Promise.all(items.map((write) => run(runner, tenant, write)));
    // If making the next portion throws, that is the error to tell.
    sent.catch(() => undefined);
    if (items.reduce((sum, { weight }) => sum + weight, 0) >= PORTION) await setImmediate();
  }
  await sent;
}
