import { expect, it, vi } from "vitest";
import { Shares } from "../../../src/http/load/shares.js";
import { Turns } from "../../../src/http/load/turns.js";

/** Turns on a clock that only work moves. */
function thread(patience) {
  const clock = { time: 0 };
  const turns = new Turns(patience, () => clock.time);
  const begun: string[] = [];
  const ask = (tenant, milliseconds) =>
    new Promise((resolve) => {
      const begin = () => {
        begun.push(tenant);
        clock.time += milliseconds;
        resolve("served");
      };
      turns.take(tenant, { begin, giveUp: () => resolve("refused") });
    });
  const flood = (tenant, count, each) => Promise.all(Array.from({ length: count }, () => ask(tenant, each)));
  return { clock, turns, begun, ask, flood };
}
const served = (answers) => answers.filter((answer) => answer === "served").length;

it("begins requests at once while the round is short", () => {
  const { flood, begun, turns } = thread(1_000);
  void flood("a", 12, 1);
  expect([begun.length, turns.waiting]).toEqual([10, 2]);
});

it("serves what it can within the wait, refuses the rest, and recovers", async () => {
  const { flood, ask, turns } = thread(1_000);
  expect(served(await flood("a", 1_000, 10))).toBe(101);
  expect([turns.waiting, await ask("a", 10)]).toEqual([0, "served"]);
});

it("shares time and not turns, so that cheap requests get past dear ones", async () => {
  const { flood } = thread(1_000);
  const [dear, cheap] = await Promise.all([flood("dear", 200, 50), flood("cheap", 400, 1)]);
  expect(served(cheap)).toBe(400);
  expect(served(dear)).toBeLessThan(15);
});

it("lets the event loop go round between requests", async () => {
  const { flood, begun } = thread(1_000);
  const all = flood("a", 50, 10);
  await new Promise(setImmediate);
  expect(begun.length).toBeLessThan(4);
  await all;
});

it("does not take one long pause for overload", async () => {
  const { ask, flood } = thread(1_000);
  expect(served([await Promise.all([ask("a", 60_000), flood("a", 100, 1)])].flat(2))).toBe(101);
});

it("does not take a long write, in slices, for overload", async () => {
  const { clock, flood } = thread(1_000);
  let isWriting = true;
  const slice = () => isWriting && ((clock.time += 5), setImmediate(slice));
  slice();
  expect(served(await flood("a", 500, 1))).toBe(500);
  isWriting = false;
});

it("accepts connections between rounds, but not for ever", async () => {
  const { clock, flood, turns, begun } = thread(10_000);
  let accepted = 0;
  const accept = () => begun.length < 10 && (accepted++, clock.time++, turns.noteConnection(), setImmediate(accept));
  accept();
  await flood("a", 10, 50);
  await vi.waitFor(() => expect(accepted).toBeGreaterThan(200), 20_000);
});

it("leaves room for another holder, however much the others ask for", () => {
  const shares = new Shares(64);
  const grab = (holder) => {
    let taken = 0;
    for (; shares.hasRoom(holder, 1); taken++) shares.take(holder, 1);
    return taken;
  };
  expect(["a", "b", "c"].map(grab)).toEqual([32, 16, 8]);
  shares.giveBack("a", 32);
  expect([grab("c"), shares.hasRoom("d", 1_000)]).toEqual([16, true]);
  shares.take("d", 1_000);
  expect(shares.hasRoom("e", 1)).toBe(false);
});
