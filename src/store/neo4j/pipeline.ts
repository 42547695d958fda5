import { setImmediate } from "node:timers/promises";
import type { Counters, Parameters, Runner } from "./connection.js";

/** How much is sent before waiting: about this many properties or relationships, or half a megabyte of text. */
export const PORTION = 5_000;
/** How much is sent before other work has a turn. */
const TURN = 500;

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
export function* pages<T>(items: Iterable<T>, length = 200): Generator<T[]> {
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
 * Sends small writes together, in one round trip. Large ones run at most two portions ahead of Neo4j, and checks are let
 * in between them, since the driver packs a statement's parameters in one go.
 */
export async function send(runner: Runner, tenant: string, writes: Iterable<Write>): Promise<void> {
  let earlier: Promise<void>[] = [];
  let portion: Promise<void>[] = [];
  let [inPortion, inTurn] = [0, 0];
  for (const write of writes) {
    const sent = run(runner, tenant, write);
    // It is awaited later; but if making the next write throws, that is the error to tell.
    sent.catch(() => undefined);
    portion.push(sent);
    if ((inTurn += write.weight) >= TURN) {
      await setImmediate();
      inTurn = 0;
    }
    if ((inPortion += write.weight) >= PORTION) {
      await Promise.all(earlier);
      [earlier, portion, inPortion] = [portion, [], 0];
    }
  }
  await Promise.all([...earlier, ...portion]);
}
