import { onTestFinished } from "vitest";
import { firstEvent, timeEvent } from "../../src/engine/events.js";
import { applyChanges, emptyState, finish, type Change } from "../../src/model/index.js";
import { headAfter, type Event, type Store } from "../../src/store/index.js";
import { newTenantId, START } from "../support/stores.js";

/** A throwaway tenant that a test writes changes to directly, with no engine and no rules. */
export async function bareTenant(store: Store) {
  const id = newTenantId();
  const first = firstEvent(id, START);
  await store.create(id, first, true);
  onTestFinished(async () => void (await store.drop(id)));
  const tenant = {
    id,
    first,
    state: emptyState(),
    /** One event for each list, in one commit. */
    async commit(...lists: Change[][]) {
      const lock = (await store.lock(id, 60_000))!;
      const events: Event[] = [];
      for (const changes of lists) events.push(timeEvent(headAfter(lock.head, events), START, changes));
      const state = finish(applyChanges(tenant.state, lists.flat()));
      await lock.commit(events, state);
      tenant.state = state;
      return events;
    },
  };
  return tenant;
}
