import { setTimeout as sleep } from "node:timers/promises";
import { Pool } from "undici";

/** `post` gives the status and the text of the answer. A large write may take minutes. */
export function clientOf(origin, connections) {
  const pool = new Pool(origin, { connections, headersTimeout: 0, bodyTimeout: 0 });
  // By `dispatch`, since a stream for each answer would take CPU from the servers.
  const post = (path, headers, body) =>
    new Promise((resolve, reject) => {
      const chunks = [];
      let status;
      pool.dispatch(
        {
          method: "POST",
          path,
          headers: { "content-type": "application/json", ...headers },
          body: JSON.stringify(body),
        },
        {
          onRequestStart() {},
          onResponseStart: (_controller, code) => void (status = code),
          onResponseData: (_controller, chunk) => void chunks.push(chunk),
          onResponseEnd: () => resolve({ status, text: Buffer.concat(chunks).toString() }),
          onResponseError: (_controller, error) => reject(error),
        },
      );
    });
  async function json(path, headers, body) {
    const { status, text } = await post(path, headers, body);
    if (status < 300) return JSON.parse(text);
    throw Object.assign(new Error(`${origin}${path} answered ${status}: ${text.slice(0, 1000)}`), { status });
  }
  return { post, json, close: () => pool.close() };
}

/** So many callers each `act(caller)` again as soon as they are answered. The last answers are waited for, and counted. */
export async function closedLoop(callers, seconds, act) {
  const start = performance.now();
  let count = 0;
  async function keepActing(_, caller) {
    do {
      await act(caller);
      count++;
    } while (performance.now() < start + seconds * 1000);
  }
  await Promise.all(Array.from({ length: callers }, keepActing));
  return { count, perSecond: (1000 * count) / (performance.now() - start) };
}

/** A closed loop, with the CPU that the server spent on each act. */
export async function underLoad({ cpuMs }, callers, seconds, act) {
  const before = await cpuMs();
  const run = await closedLoop(callers, seconds, act);
  return { ...run, cpuMs: ((await cpuMs()) - before) / run.count };
}

/**
 * Calls `act(due)` on a fixed schedule for as long as `work` runs, answered or not. A closed loop would stop asking during
 * a stall, and count it as one slow answer. `due` is when the act should have begun, by `performance.now()`.
 */
export async function openLoop(perSecond, act, work) {
  const pending = new Set();
  let [due, failure, isOver] = [performance.now(), undefined, false];
  const ended = work().finally(() => (isOver = true));
  ended.catch(() => undefined);
  while (!isOver && !failure) {
    await sleep(Math.max(0, due - performance.now()));
    for (; due <= performance.now(); due += 1000 / perSecond) {
      const acting = act(due)
        .catch((error) => (failure ??= error))
        .finally(() => pending.delete(acting));
      pending.add(acting);
    }
  }
  await Promise.all(pending);
  if (failure) throw failure;
  return ended;
}
