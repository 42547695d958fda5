import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, vi } from "vitest";
import { MemoryStore } from "../../../src/store/index.js";
import { iso, officeOn } from "../../support/history.js";
import { codesOf, idsOf, ROOT, START } from "../../support/office.js";
import { describeEachStore, HOUR } from "../../support/stores.js";

const PAST = `query($at: DateTime!) { asOf(at: $at) {
  revision
  check(input: { user: "cy", permission: "read" }) {
    allowed revision
    via { state depth path { id state width holder { ... on User { name } } } ... on Delegation { source { id } } }
  }
  whatCan(user: "eve")
  whoCan(permission: "read") { nodes { id } }
} }`;

describeEachStore("asOf", (store) => {
  it("answers as the tenant stood, with paths as they were and endings at their instants", async () => {
    const { clock, write, data, run } = await officeOn(store());
    const brief = { to: [{ user: "eve" }], permissions: ["read"], validity: { for: "PT90M" } };
    const { revision } = await write("ana", "delegate", brief);
    clock.instant = START + HOUR;
    await write("ana", "revoke", { id: "to-ben", propagation: "LOCAL" });
    await write(null, "removeUser", { id: "ben" });
    clock.instant = START + 3 * HOUR;
    const at = async (instant) => (await data("has-audit", PAST, { at: iso(instant) })).asOf;

    expect((await at(START + 1.5 * HOUR - 1)).whatCan).toEqual(["read"]);
    expect((await at(START + 1.5 * HOUR)).whatCan).toEqual([]);
    await write(null, "removeRole", { id: "clerk" });
    const before = await at(START + HOUR - 1);
    const step = (id, width, name) => ({ id, state: "ACTIVE", width, holder: { name } });
    expect(before.check).toEqual({
      allowed: true,
      revision,
      via: {
        ...{ state: "ACTIVE", depth: 2, source: { id: "to-ben" } },
        path: [step(ROOT, 3, "Ana Ruiz"), step("to-ben", 1, "Ben Ödegaard"), step("to-cy", 0, null)],
      },
    });
    expect([before.revision, idsOf(before.whoCan.nodes)]).toEqual([revision, ["ana", "ben", "cy", "eve", "gus"]]);
    expect(idsOf((await at(START + HOUR)).check.via.path)).toEqual([ROOT, "to-cy"]);
    expect((await at(START + 3 * HOUR + 1_000)).check.allowed).toBe(false);

    const faults = async (user, instant) => codesOf(await run(user, PAST, { at: iso(instant) }));
    expect(await faults("has-read", START)).toEqual(["FORBIDDEN"]);
    expect(await faults("has-read", START - 1)).toEqual(["FORBIDDEN"]);
    expect(await faults(null, START - 1)).toEqual(["HISTORY_UNAVAILABLE"]);
    expect(await faults(null, START + 4 * HOUR)).toEqual(["INVALID"]);
    await write(null, "unassign", { from: { user: "has-audit" }, role: "has-audit" });
    expect(await faults("has-audit", START)).toEqual(["FORBIDDEN"]);
  });
});

it("lets 200 questions wait behind two, refuses the next, and does not make another tenant wait for them all", async () => {
  const store = new MemoryStore({ keepLog: true });
  const { id, clock, tenant, write } = await officeOn(store);
  clock.instant += HOUR;
  await write("ana", "revoke", { id: "to-ben" });
  const other = await officeOn(store);
  const annals = store.annals(id);
  const read = annals.of.bind(annals);
  let open;
  const gate = new Promise((resolve) => (open = resolve));
  const reads = vi.spyOn(annals, "of").mockImplementation((revisions) => gate.then(() => read(revisions)));

  const asked = Array.from({ length: 203 }, () => tenant.history.asOf(START));
  let answered = 0;
  for (const each of asked)
    each.then(
      () => answered++,
      () => undefined,
    );
  let answeredBefore;
  try {
    await expect(Promise.race(asked)).rejects.toMatchObject({ code: "UNAVAILABLE" });
    expect(reads).toHaveBeenCalledTimes(2);
    answeredBefore = other.tenant.history.asOf(START).then(() => answered);
    await sleep(100);
  } finally {
    open();
  }
  const answers = await Promise.allSettled(asked);
  expect(answers.filter(({ value }) => value?.snapshot.can("ben", "read"))).toHaveLength(202);
  expect(await answeredBefore).toBeLessThan(10);
});

it("says so where no log is kept", async () => {
  const { run } = await officeOn(new MemoryStore());
  expect(codesOf(await run(null, PAST, { at: iso(START) }))).toEqual(["HISTORY_UNAVAILABLE"]);
});
