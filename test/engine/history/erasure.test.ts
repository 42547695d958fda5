import { expect, it, onTestFinished, vi } from "vitest";
import { LocumError, OPERATOR } from "../../../src/engine/index.js";
import { iso, officeOn } from "../../support/history.js";
import { codesOf, START } from "../../support/office.js";
import { neo4j } from "../../support/neo4j.js";
import { describeEachStore, engineFor, HOUR, useCypher } from "../../support/stores.js";
import { shortenMinutes } from "../../support/timers.js";

const ZOE = "zoë";
const PERSONAL = /Quill|secret-/;

/** Her name and attributes go into the log by every way that there is, and then she is removed. */
async function withZoe(store) {
  const office = await officeOn(store);
  const { write, attempt, tenant, clock } = office;
  const entry = { name: "Zoë Quill (Ms.)", attrs: { ssn: "secret-1" }, roles: ["clerk"] };
  const others = Array.from({ length: 6 }, (_, i) => [`u${i}`, { name: "Kept", attrs: { a: "x".repeat(50_000) } }]);
  await write(null, "applyPolicy", {
    document: { users: { ...Object.fromEntries(others), [ZOE.normalize("NFD")]: entry } },
  });
  await write(null, "applyPolicy", { document: { users: { [ZOE]: entry, u0: { name: "Still kept" } } } });
  await write(null, "updateUser", { id: ZOE, name: "Zoë Quillon", attrs: { "secret-key": 2 } });
  await write(null, "addMember", { group: "finance", member: { user: ZOE } });
  await tenant.createKey(OPERATOR, { user: ZOE, name: "Quill's laptop" });
  await attempt("eve", "updateUser", { id: ZOE, name: "Mrs Quill" });
  await attempt(null, "putUser", { id: ZOE, "secret-3": 1, roles: ["missing"] });
  await attempt(null, "applyPolicy", { document: { users: { [ZOE]: { "secret-4": "Quill" } } } });
  await attempt(null, "applyPolicy", { document: { user: [{ id: ZOE, attrs: { ssn: "secret-5" } }] } });
  await attempt(null, "applyPolicy", { document: `users: { ${ZOE}: { attrs: { ssn: secret-6 } } }` });
  await attempt("ana", "delegate", { to: [{ user: "Zoë Quill (Ms.)" }], roles: ["manager"] });
  clock.instant += HOUR;
  await write(null, "removeUser", { id: ZOE });
  return office;
}

const EVERY_NODE = ["Event", "Chunk", "User", "Grant", "ApiKey", "Receipt"]
  .map((label) => `MATCH (n:${label} {tenant: $id}) WHERE n.id IS NOT NULL RETURN properties(n) AS n`)
  .join(" UNION ALL ");

describeEachStore("eraseUser", (store) => {
  const cypher = neo4j && useCypher();

  it("takes a removed user's name and attributes out of every event, and nothing else", async () => {
    const { id, data, attempt, events, write } = await withZoe(store());
    const entries = async () =>
      (
        await store()
          .annals(id)
          .at([...Array(30).keys()])
      ).filter((each) => each);
    async function log() {
      const texts = [];
      for (const entry of await entries()) {
        texts.push(JSON.stringify(entry), await entry!.input());
        for await (const part of entry!.changes()) texts.push(JSON.stringify(part));
      }
      return texts.join("\n");
    }
    const then = async () =>
      (
        await data(null, `{ asOf(at: "${iso(START)}") { whoCan(permission: "read") { nodes { id name attrs } } } }`)
      ).asOf.whoCan.nodes.at(-1);
    const erase = async (user, who, dryRun = false) =>
      (await data(user, `mutation { eraseUser(input: { id: "${who}" }, dryRun: ${dryRun}) { refusals { code } } }`))
        .eraseUser.refusals;

    expect(await erase("has-audit", ZOE)).toEqual([{ code: "NOT_AUTHORIZED" }]);
    expect(await erase("has-admin", "ben")).toEqual([{ code: "IN_USE" }]);
    expect(await erase("has-admin", ZOE, true)).toEqual([]);
    expect(await then()).toMatchObject({ id: ZOE, name: "Zoë Quillon" });
    const facts = "revision at command summary refusals { code }";
    const [before, told] = [await log(), await events(null, null, facts)];

    expect(await erase("has-admin", ZOE.normalize("NFD"))).toEqual([]);
    const after = await log();
    expect(after.match(new RegExp(`.{0,60}(${PERSONAL.source}).{0,30}`, "g"))).toBeNull();
    for (const kept of [/kept/gi, /x{50000}/g, /Ana Ruiz/g])
      expect(after.match(kept)).toHaveLength(before.match(kept)!.length);
    expect(PERSONAL.test(before)).toBe(true);
    if (!store().clock) expect(PERSONAL.test(JSON.stringify(await cypher!(EVERY_NODE, { id })))).toBe(false);
    const [erasure, ...rest] = await events(null, null, facts);
    expect(rest).toEqual(told);
    expect(erasure.summary.normalize()).toBe(
      `"has-admin" erased the name and attributes of user "${ZOE}" from the log.`,
    );
    expect(await then()).toEqual({ id: ZOE, name: null, attrs: {} });

    await write(null, "putUser", { id: ZOE, name: "Another Zoë" });
    expect((await attempt(null, "eraseUser", { id: ZOE })).ok).toBe(false);
    expect(await log()).toContain("Another Zoë");
  });

  it("is finished by another server if it is cut short, and spares whoever has the id by then", async () => {
    const { id, run, write, events } = await withZoe(store());
    const annals = store().annals(id);
    const failing = Object.create(annals, {
      amend: { value: () => Promise.reject(new LocumError("UNAVAILABLE", "Neo4j is out of reach.")) },
    });
    const cut = vi.spyOn(store(), "annals").mockReturnValue(failing);
    onTestFinished(() => cut.mockRestore());
    expect(codesOf(await run(null, `mutation { eraseUser(input: { id: "${ZOE}" }) { ok } }`))).toEqual([
      "OUTCOME_UNKNOWN",
    ]);
    cut.mockRestore();
    await write(null, "putUser", { id: ZOE, name: "Another Zoë" });
    const inputs = async () => JSON.stringify(await events(null, null, "input"));
    const unfinished = async () => (await store().unfinishedErasures()).filter(({ tenant }) => tenant === id);
    // On Neo4j, an engine of another test may have finished it already.
    if (store().clock) expect([PERSONAL.test(await inputs()), (await unfinished()).length]).toEqual([true, 1]);

    shortenMinutes(200);
    await engineFor({ store: store() });
    await expect.poll(unfinished, { timeout: 40_000, interval: 200 }).toEqual([]);
    expect([PERSONAL.test(await inputs()), (await inputs()).includes("Another Zoë")]).toEqual([false, true]);
  });
});
