import { expect, it } from "vitest";
import { firstEvent, timeEvent } from "../../src/engine/events.js";
import { emptyState } from "../../src/model/index.js";
import { describeEachStore, idsOf, recordsOf, START } from "../support/stores.js";
import { bareTenant } from "./bare-tenant.js";
import { assignment, change, CREATIONS, delegation, ODD, permission, role, SAMPLES, user } from "./records.js";

const BASICS = [change("users", null, user("ana")), change("roles", null, role("clerk"))];
const ended = { state: "ENDED", endReason: "REVOKED", endedAt: START } as const;
const NO_QUESTIONS = { grants: [], entries: [], receipts: [], sessions: [], uses: [], deeds: [] };

describeEachStore("a store", (store) => {
  it("gives back every record of every table exactly, in its state and in its log", async () => {
    const tenant = await bareTenant(store());
    await tenant.commit(CREATIONS);
    expect(recordsOf(await store().load(tenant.id))).toStrictEqual(recordsOf(tenant.state));
    const [step] = await store().log(tenant.id).stepsAfter(0, tenant.first.token, 1);
    expect(step.changes).toStrictEqual(CREATIONS);
  });

  it("forgets all that is removed, and takes it again under the same ids", async () => {
    const tenant = await bareTenant(store());
    const things = CREATIONS.filter(({ table }) => table !== "grants" && table !== "receipts");
    await tenant.commit(things);
    await tenant.commit(things.map(({ table, after }) => change(table, after, null)));
    expect(recordsOf(await store().load(tenant.id))).toStrictEqual(recordsOf(emptyState()));
    await tenant.commit([change("users", null, user("cy")), change("roles", null, role("pay"))]);
    expect(recordsOf(await store().load(tenant.id))).toStrictEqual(recordsOf(tenant.state));
  });

  it("keeps the last of several changes to one record in one commit", async () => {
    const tenant = await bareTenant(store());
    const [a, b, c] = [role("r", ["p"]), role("r", ["p", "q"]), role("r", ["q"])];
    await tenant.commit([change("permissions", null, permission("p")), change("roles", null, a)]);
    await tenant.commit(
      [change("permissions", null, permission("q")), change("roles", a, b), change("users", null, user("brief"))],
      [change("roles", b, c), change("users", user("brief"), null)],
    );
    const state = await store().load(tenant.id);
    expect([state.roles.all(), state.users.all()]).toEqual([[c], []]);
  });

  it("gives the log only from a token that is in it, and no further than asked", async () => {
    const tenant = await bareTenant(store());
    const events = await tenant.commit(...["a", "b", "c"].map((id) => [change("users", null, user(id))]));
    const log = store().log(tenant.id);
    expect(await log.stepsAfter(1, events[0].token, 2)).toMatchObject([
      { revision: 2, token: events[1].token, at: START },
    ]);
    expect(await log.stepsAfter(1, events[1].token, 3)).toEqual([]);
    expect([await log.tokenOf(3), await log.tokenOf(4)]).toEqual([events[2].token, undefined]);
  });

  it("gives back an event that takes many chunks", async () => {
    const tenant = await bareTenant(store());
    const changes = Array.from({ length: 40 }, (_, i) =>
      change("users", null, { ...user(`u${i}`), attrs: { text: "😀".repeat(15_000) } }),
    );
    await tenant.commit(changes);
    const [step] = await store().log(tenant.id).stepsAfter(0, tenant.first.token, 1);
    expect(step.changes).toEqual(changes);
  });

  it("recalls what has ended or closed, and nothing that is live", async () => {
    const tenant = await bareTenant(store());
    const [old, older, live] = ["e~2", "e", "e~3"].map((id) => assignment(id, { entry: "e" }));
    const [closed, open] = SAMPLES.sessions;
    const past = { ...SAMPLES.uses[1], open: false };
    const deeds = ["ana", "ben"].map((person) => JSON.stringify([past.resource, past.permission, person]));
    await tenant.commit(
      [...BASICS, ...[old, older, live].map((grant) => change("grants", null, grant))],
      [old, older].map((grant) => change("grants", grant, { ...grant, ...ended })),
      [change("sessions", null, closed), change("sessions", null, open), change("receipts", null, SAMPLES.receipts[1])],
      [change("sessions", closed, null), change("uses", null, SAMPLES.uses[0]), change("uses", null, past)],
    );
    const lock = (await store().lock(tenant.id, 10_000))!;
    const [byId, byEntry] = [
      await lock.recall({
        grants: ["e", "e~3", "x".repeat(50_000)],
        entries: [],
        uses: ["bare", "full", "x"],
        deeds: [],
        receipts: ["😀", "x"],
        sessions: ["bare", "full", "x"],
      }),
      await lock.recall({ ...NO_QUESTIONS, grants: ["e"], entries: ["e", "x"], deeds }),
    ];
    lock.release();
    expect(byId).toEqual({
      grants: [{ ...older, ...ended }],
      receipts: [SAMPLES.receipts[1]],
      sessions: ["bare"],
      uses: [past],
    });
    expect(byEntry.uses).toEqual([past]);
    expect(idsOf(byEntry.grants).sort()).toEqual(["e", "e~2"]);
  });

  it("gives the lock to one at a time, with the head that the last one left", async () => {
    const { id } = await bareTenant(store());
    const seen = await Promise.all(
      Array.from({ length: 8 }, async () => {
        const lock = (await store().lock(id, 30_000))!;
        await lock.commit([timeEvent(lock.head, START, [])], emptyState());
        return lock.head.revision;
      }),
    );
    expect(seen.sort()).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
  });

  it("tells whether an event was committed", async () => {
    const tenant = await bareTenant(store());
    const [{ position, token }] = await tenant.commit(BASICS);
    const lock = (await store().lock(tenant.id, 10_000))!;
    const answers = [
      await lock.holds(position, token),
      await lock.holds(position, "other"),
      await lock.holds(position + 1, token),
    ];
    lock.release();
    expect(answers).toEqual([true, false, false]);
  });

  it("drops one tenant whole, leaves the others, and lets its id be used afresh", async () => {
    const [dropped, other] = [await bareTenant(store()), await bareTenant(store())];
    await Promise.all([dropped.commit(CREATIONS), other.commit(CREATIONS)]);
    expect(await store().create(dropped.id, firstEvent(dropped.id, START), true)).toBe(false);
    expect([await store().drop(dropped.id), await store().drop(dropped.id)]).toEqual([true, false]);
    expect([...(await store().heads([dropped.id, other.id])).heads.keys()]).toEqual([other.id]);
    expect(await store().lock(dropped.id, 10_000)).toBeUndefined();
    expect(await store().create(dropped.id, firstEvent(dropped.id, START), true)).toBe(true);
    expect(recordsOf(await store().load(dropped.id))).toEqual(recordsOf(emptyState()));
    expect(recordsOf(await store().load(other.id))).toEqual(recordsOf(other.state));
  });

  it("pages through a cascade nearest first, then in JavaScript's order of ids", async () => {
    const tenant = await bareTenant(store());
    const grants = [
      assignment("root"),
      ...ODD.map((id) => delegation(id, "root", 1)),
      ...ODD.map((id, i) => delegation(`${ODD.at(-1 - i)}/2`, id, 2)),
    ];
    await tenant.commit([...BASICS, ...grants.map((grant) => change("grants", null, grant))]);
    const pages = [];
    for (let after = null, more = true; more;) {
      const [page] = await store()
        .graph(tenant.id)
        .cascades([{ id: "root", first: 3, after }]);
      pages.push(page);
      [after, more] = [page.grants.at(-1)!, page.hasNextPage];
    }
    expect(idsOf(pages.flatMap((page) => page.grants))).toEqual([...ODD, ...ODD.map((id) => `${id}/2`).sort()]);
    expect(pages.map(({ totalCount }) => totalCount)).toEqual(Array(7).fill(20));
  });

  it("knows nothing of an id that is unknown, ill-formed or enormous", async () => {
    const tenant = await bareTenant(store());
    await tenant.commit([
      ...BASICS,
      change("grants", null, assignment("\ufffd")),
      change("grants", null, delegation("d", "\ufffd", 1)),
    ]);
    const graph = store().graph(tenant.id);
    const ids = ["nothing", "\ud800", "x".repeat(50_000), ""];
    expect(await graph.grants(ids)).toEqual(ids.map(() => undefined));
    expect(await graph.paths(ids)).toEqual(ids.map(() => []));
    for (const ask of [graph.depths, graph.widths, graph.heights]) expect(await ask(ids)).toEqual([0, 0, 0, 0]);
    expect(await graph.cascades(ids.map((id) => ({ id, first: 5, after: null })))).toEqual(
      ids.map(() => ({ grants: [], totalCount: 0, hasNextPage: false })),
    );
  });

  it("walks a chain 1,000 deep, before and after it ends", async () => {
    const tenant = await bareTenant(store());
    const chain = Array.from({ length: 1_000 }, (_, i) => delegation(`g${i + 1}`, `g${i}`, i + 1));
    await tenant.commit([...BASICS, ...[assignment("g0"), ...chain].map((grant) => change("grants", null, grant))]);
    const graph = store().graph(tenant.id);
    expect(await graph.paths(["g1000", "g1", "g1000"])).toEqual(
      [1_000, 1, 1_000].map((n) => [assignment("g0"), ...chain.slice(0, n)]),
    );
    expect(await graph.heights(["g0", "g400", "g1000"])).toEqual([1_000, 600, 0]);
    expect(
      await graph.cascades([
        { id: "g0", first: 0, after: null },
        { id: "g998", first: 2, after: null },
      ]),
    ).toEqual([
      { grants: [], totalCount: 1_000, hasNextPage: true },
      { grants: chain.slice(998), totalCount: 2, hasNextPage: false },
    ]);
    await tenant.commit(chain.slice(1).map((grant) => change("grants", grant, { ...grant, ...ended })));
    expect(await graph.depths(["g1000", "g0"])).toEqual([1_000, 0]);
    expect([await graph.heights(["g0", "g2"]), await graph.widths(["g0", "g1", "g2"])]).toEqual([
      [1, 0],
      [1, 0, 0],
    ]);
  });
});
