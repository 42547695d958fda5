import { hasCode, LocumError } from "./errors.js";

export interface Check {
  /** As JSON text. */
  readonly input: string;
  /** False if only `allowed` is wanted. */
  readonly explained: boolean;
  readonly atLeast: string | undefined;
}

interface Waiting<Answer> extends Check {
  readonly resolve: (answer: Answer) => void;
  readonly reject: (error: unknown) => void;
}

/** Inside the server's default limits on cost and on a body, even at three bytes a character. */
const MOST = { checks: 1_000, characters: 330_000 };

/** After the promises of this turn have run, so that checks behind an `await` still join. Pages have no setImmediate. */
function afterThisTick(work: () => void): void {
  const { setImmediate = setTimeout } = globalThis as { setImmediate?: (work: () => void) => unknown };
  setImmediate(work);
}

function* batchesOf<Entry extends Check>(checks: readonly Entry[]): Generator<Entry[]> {
  let batch: Entry[] = [];
  let characters = 0;
  for (const check of checks) {
    if (batch.length === MOST.checks || (batch.length > 0 && characters + check.input.length > MOST.characters)) {
      yield batch;
      [batch, characters] = [[], 0];
    }
    batch.push(check);
    characters += check.input.length;
  }
  yield batch;
}

/** Whether a part of the batch might fare better. What is said of the request as a whole has no path. */
function mayBeOneChecksFault(error: unknown): boolean {
  if (hasCode(error, "INVALID", "LIMIT_EXCEEDED")) return true;
  return error instanceof LocumError && error.path !== undefined && !hasCode(error, "UNAVAILABLE", "REVISION_UNKNOWN");
}

/** Gathers the checks of one tick. `ask` is given checks that have the same `atLeast`, and answers all or none. */
export function batching<Answer>(ask: (checks: readonly Check[]) => Promise<Answer[]>) {
  const queues = new Map<string | undefined, Waiting<Answer>[]>();

  /** Halving finds the bad checks, and also a size that a server with lower limits takes. */
  async function settle(batch: readonly Waiting<Answer>[]): Promise<void> {
    try {
      const answers = await ask(batch);
      for (const [i, { resolve }] of batch.entries()) resolve(answers[i] as Answer);
    } catch (error) {
      if (batch.length > 1 && mayBeOneChecksFault(error)) {
        const half = batch.length >> 1;
        // In turn, so that a thousand bad checks do not become a thousand connections.
        await settle(batch.slice(0, half));
        await settle(batch.slice(half));
      } else for (const { reject } of batch) reject(error);
    }
  }

  function flush(): void {
    const batches = [...queues.values()].flatMap((queue) => [...batchesOf(queue)]);
    queues.clear();
    for (const batch of batches) void settle(batch);
  }

  return (check: Check) =>
    new Promise<Answer>((resolve, reject) => {
      if (queues.size === 0) afterThisTick(flush);
      const queue = queues.get(check.atLeast) ?? [];
      queues.set(check.atLeast, queue);
      queue.push({ ...check, resolve, reject });
    });
}
