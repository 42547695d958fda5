import { setTimeout as sleep } from "node:timers/promises";
import type { Instant } from "../../model/index.js";
import type { Store } from "../../store/index.js";
import { forEachInTurn, type Surroundings } from "../surroundings.js";
import { standingAt } from "./horizon.js";

/**
 * Milliseconds for which an event is stored however short the retention. A follower that needs a pruned event has to
 * reload, and a writer that looks for a pruned commit cannot tell whether it took place.
 */
const LEAST_STORED = 10 * 60_000;
/** Milliseconds between two portions, in which writers have the lock. */
const PAUSE = 20;

/** Keeps the last event up to the instant that changed something, since the tenant stood then as that left it. */
export async function pruneTenant(store: Store, tenant: string, instant: Instant, goOn = () => true): Promise<void> {
  const annals = store.annals(tenant);
  const head = (await store.heads([tenant])).heads.get(tenant);
  const oldest = await annals.oldest();
  const kept = head && oldest && (await standingAt(annals, { first: oldest.position, last: head.position }, instant));
  while (kept && goOn() && (await annals.prune(kept))) await sleep(PAUSE);
}

/** Every tenant, loaded or not. */
export async function pruneTenants(around: Surroundings): Promise<void> {
  const { store, retention } = around;
  if (retention === undefined) return;
  const instant = (await store.heads([])).now - Math.max(retention, LEAST_STORED);
  await forEachInTurn(around, await store.overdue(instant), (tenant) =>
    pruneTenant(store, tenant, instant, () => !around.halted),
  );
}
