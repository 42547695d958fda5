import { setImmediate } from "node:timers/promises";
import { expect, it, onTestFinished, vi } from "vitest";
import { inTurns, openEngine, OPERATOR } from "../../src/engine/index.js";

/** Each reading of the clock finds a slice used up, however fast the machine is. */
function hurryTheClock() {
  let now = performance.now();
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 10));
  onTestFinished(() => clock.mockRestore());
}

/** What `look` gives in each turn of the event loop, until the work is done. */
async function seenDuring(work, look) {
  const seen = [];
  let isDone = false;
  const done = work.finally(() => (isDone = true));
  for (await setImmediate(); !isDone; await setImmediate()) seen.push(look());
  await done;
  return seen;
}

it("answers checks while a policy applies and while it is taken back, and shows them no part of either", async () => {
  const engine = await openEngine();
  onTestFinished(() => engine.close());
  const tenant = await engine.tenant("default");
  const people = Array.from({ length: 40 }, (_, i) => `u${i}`);
  const apply = (document) => tenant.write(OPERATOR, { name: "applyPolicy", input: { document } });
  const readers = () => people.filter((user) => tenant.snapshot().can(user, "read")).length;
  const users = Object.fromEntries(people.map((user) => [user, { roles: ["staff"] }]));
  hurryTheClock();

  const giving = await seenDuring(
    apply({ permissions: { read: {} }, roles: { staff: { permissions: ["read"] } }, users }),
    readers,
  );
  expect([giving.length > 10, new Set(giving), readers()]).toEqual([true, new Set([0]), 40]);
  const taking = await seenDuring(apply({ roles: { staff: null } }), readers);
  expect([taking.length > 10, new Set(taking), readers()]).toEqual([true, new Set([40]), 0]);
});

it("gives readers one slice a turn between them, however many wait", async () => {
  let steps = 0;
  function* counting() {
    for (let i = 0; i < 20; i++) yield void steps++;
  }
  hurryTheClock();
  const seen = await seenDuring(Promise.all(Array.from({ length: 10 }, () => inTurns(counting()))), () => steps);
  const strides = seen.slice(1).map((count, i) => count - seen[i]);
  expect([steps, Math.max(...strides)]).toEqual([200, 4]);
});
