import { setTimeout as sleep } from "node:timers/promises";
import type { Engine, Logger } from "../engine/index.js";
import type { Server } from "../http/index.js";
import type { Tracer } from "../http/traces/tracer.js";

/** In milliseconds. */
export interface Draining {
  /** For which a server goes on serving after it has said that it is not ready. */
  readonly delay: number;
  /** That the requests and writes under way then have. */
  readonly timeout: number;
}

/** One Ctrl-C can arrive twice, from the terminal and from npm, so only a later signal ends the process at once. */
const ECHO = 1_000;
/** Milliseconds for the last commit and for closing the store, after the requests have had their time. */
const TO_CLOSE = 2_000;

export function stopSignal(): Promise<NodeJS.Signals> {
  return new Promise((resolve) => {
    const stop = (signal: NodeJS.Signals) => {
      resolve(signal);
      setTimeout(() => process.off("SIGINT", stop).off("SIGTERM", stop), ECHO).unref();
    };
    process.on("SIGINT", stop).on("SIGTERM", stop);
  });
}

interface Running {
  readonly server: Server;
  readonly engine: Engine;
  readonly tracer: Tracer | undefined;
  readonly log: Logger;
}

/** Readiness goes first, then new connections, then what is under way. Past the deadline it ends the process. */
export async function drain({ server, engine, tracer, log }: Running, { delay, timeout }: Draining): Promise<void> {
  server.withdraw();
  log.info({ delay, timeout }, "Stopping.");
  if (delay > 0) await sleep(delay);
  const deadline = setTimeout(() => {
    log.error({}, "Stopped at the deadline, with writes under way. None of them was acknowledged.");
    process.exit(2);
  }, timeout + TO_CLOSE);
  await server.close(timeout);
  await engine.close();
  clearTimeout(deadline);
  await tracer?.close();
}
