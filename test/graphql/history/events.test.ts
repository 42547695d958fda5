import { expect, it } from "vitest";
import { WINDOW } from "../../../src/engine/history/listing.js";
import { runOperation } from "../../../src/graphql/index.js";
import { MemoryStore } from "../../../src/store/index.js";
import { iso, officeOn } from "../../support/history.js";
import { codesOf, idsOf, ROOT, START } from "../../support/office.js";
import { describeEachStore, HOUR } from "../../support/stores.js";

const LISTS = "created { id } changed { id } ended { id }";

describeEachStore("events", (store) => {
  it("gives an auditor the whole log, by each filter and by pages", async () => {
    const { clock, write, attempt, events, commands, page, askEvents, tenant } = await officeOn(store());
    clock.instant = START + HOUR;
    await attempt("eve", "revoke", { id: "to-ben" });
    await tenant.write(
      { actor: "ana", user: "ana", key: null },
      { name: "revoke", input: { id: "to-ben" } },
      { dryRun: true },
    );
    const brief = { id: "brief", to: [{ user: "eve" }], permissions: ["read"], validity: { for: "PT30M" } };
    await write("ana", "delegate", brief);
    clock.instant = START + 2 * HOUR;
    const revocation = { name: "revoke", input: { id: "to-ben", reason: "Back." } } as const;
    const { revision } = await tenant.write({ actor: "has-act-as", user: "ana", key: null }, revocation);

    const fields = `revision at command actor { id } actedAs { id } input summary refusals { code } ${LISTS}`;
    const all = await events("has-audit", null, fields);
    expect(all[0]).toEqual({
      revision,
      at: expect.stringMatching(/^2030-01-07T11:00:00/),
      command: "revoke",
      actor: { id: "has-act-as" },
      actedAs: { id: "ana" },
      input: revocation.input,
      summary: expect.any(String),
      refusals: [],
      ...{ created: [], changed: [], ended: [{ id: "to-ben" }, { id: "to-cy" }] },
    });
    expect(all[1]).toMatchObject({ at: expect.stringMatching(/T10:30:00/), actor: null, input: null });
    expect(all[3]).toMatchObject({ revision: null, actor: { id: "eve" }, refusals: [{ code: "NOT_AUTHORIZED" }] });
    expect(all.map(({ summary }) => summary)).toEqual([
      '"has-act-as", acting as "ana", revoked delegation "to-ben", which ended delegation "to-ben" (role "manager" to "ben") and delegation "to-cy" (role "clerk" to "cy").',
      'Time ended delegation "brief" (permission "read" to "eve").',
      '"ana" delegated permission "read" to "eve".',
      '"eve" tried revoke on "to-ben", and was refused: NOT_AUTHORIZED.',
      '"gus" delegated role "cashier" to "dee".',
      '"ana" delegated permission "approve" to "dee".',
      '"ben" delegated role "clerk" to "cy".',
      '"ana" delegated role "manager" to "ben".',
      "The operator applied a policy, which made 11 grants.",
      `The operator created tenant "${tenant.id}".`,
    ]);

    for (const [where, expected] of [
      [{ grant: "to-ben" }, ["revoke", "revoke", "delegate"]],
      [{ grant: "to-ben", refused: false }, ["revoke", "delegate"]],
      [{ grant: "to-cy", user: "ana" }, ["revoke"]],
      [{ user: "cy" }, ["revoke", "delegate"]],
      [{ user: "eve" }, ["time", "delegate", "revoke"]],
      [{ user: "has-act-as", command: "revoke" }, ["revoke"]],
      [{ command: "revoke" }, ["revoke", "revoke"]],
      [{ command: "revoke", refused: true }, ["revoke"]],
      [{ refused: true }, ["revoke"]],
      [{ command: "time" }, ["time"]],
      [{ from: iso(START + HOUR), until: iso(START + 2 * HOUR) }, ["time", "delegate", "revoke"]],
      [{ from: iso(START + HOUR + 1), refused: false }, ["revoke", "time"]],
      [{ until: iso(START) }, []],
      [{ from: iso(START + 3 * HOUR) }, []],
      [{ command: "revoke (refused)" }, []],
      [{ user: "\ud800", grant: "x".repeat(20_000) }, []],
    ]) {
      expect(await commands("has-audit", where), JSON.stringify(where).slice(0, 99)).toEqual(expected);
    }

    const paged = [];
    for (let info = { hasNextPage: true, endCursor: null }; info.hasNextPage;) {
      const { nodes, pageInfo } = await page(null, { first: 5, after: info.endCursor }, fields);
      expect(nodes).toHaveLength(5);
      paged.push(...nodes);
      info = pageInfo;
      await attempt("eve", "removeUser", { id: "ana" });
    }
    expect(paged).toEqual(all);
    for (const after of ["", "nonsense", "A".repeat(22)])
      expect(codesOf(await askEvents(null, { after }))).toEqual(["INVALID"]);
  });

  it("shows anyone else only what befell the grants that they may read", async () => {
    const { write, attempt, events, commands, askEvents, page } = await officeOn(store());
    await attempt("eve", "revoke", { id: "to-cy" });
    await attempt("cy", "revoke", { id: "to-cy" });
    await attempt("cy", "revoke", { id: "never-made" });
    await write(null, "updateUser", { id: "cy", attrs: { grade: 1 } });
    await write(null, "unassign", { from: { user: "ana" }, role: "manager" });

    const seen = await events("cy", null, `summary refusals { code message } ${LISTS}`);
    expect(seen.map(({ summary }) => summary)).toEqual([
      'The operator took a role from a holder, which ended delegation "to-cy" (role "clerk" to "cy").',
      '"cy" tried revoke on "to-cy", and was refused: NOT_AUTHORIZED.',
      '"eve" tried revoke on "to-cy", and was refused: NOT_AUTHORIZED.',
      '"ben" delegated role "clerk" to "cy".',
    ]);
    expect(idsOf(seen[0].ended)).toEqual(["to-cy"]);
    expect(seen[1].refusals[0].message).toContain('"cy"');
    expect(seen[2].refusals).toEqual([{ code: "NOT_AUTHORIZED", message: expect.stringMatching(/^Only whoever/) }]);
    expect(idsOf((await events("ana", null, LISTS))[0].ended)).toEqual(["to-ben", "to-cy", "to-dee", ROOT]);
    expect(await commands("eve")).toEqual([]);
    expect(await commands("fay")).toEqual(["delegate", "applyPolicy"]);
    expect(await commands("has-read", { refused: true })).toEqual(["revoke", "revoke"]);
    expect(await commands("has-read", { command: "updateUser" })).toEqual([]);

    // The unassign also ended dee's grant, of which cy may learn nothing.
    const nothing = await page("cy", { where: { grant: "never-made" } });
    for (const where of [{ user: "dee" }, { grant: "to-dee" }, { command: "updateUser" }])
      expect(await page("cy", { where })).toEqual(nothing);
    for (const user of ["cy", "has-read"]) {
      const answer = await askEvents(user, { first: 1 }, "input");
      expect([codesOf(answer), answer.data.events.nodes]).toEqual([["FORBIDDEN"], [{ input: null }]]);
    }
  });

  it("gives a grant as the event left it, but no former source that the reader has no right to", async () => {
    const { write, events } = await officeOn(store());
    await write("ben", "delegate", { id: "to-all", to: [{ group: "tills" }], roles: ["clerk"] });
    await write("ana", "revoke", { id: "to-ben", propagation: "LOCAL" });
    const made = async (user) =>
      (await events(user, { grant: "to-all" }, "created { ... on Delegation { source { id } } }")).at(-1).created;
    expect(await made("ana")).toEqual([{ source: { id: "to-ben" } }]);
    expect(await made("gus")).toEqual([{ source: { id: ROOT } }]);
  });

  it("reads an event that is stored in many chunks, forwards and backwards", async () => {
    const { write, events, data, clock } = await officeOn(store());
    const people = Array.from({ length: 600 }, (_, i) => [`u${i}`, { name: "é😀".repeat(200), roles: ["clerk"] }]);
    const input = { document: { users: Object.fromEntries(people) } };
    clock.instant += HOUR;
    await write(null, "applyPolicy", input);
    const [event] = await events(null, { user: "u599" }, "input created { id }");
    expect([event.input, event.created.length]).toEqual([input, 600]);
    expect(await events("u599", null, "created { id }")).toEqual([{ created: [{ id: "user:u599/clerk" }] }]);
    const { asOf } = await data(null, `{ asOf(at: "${iso(START)}") { whoCan(permission: "read") { totalCount } } }`);
    expect(asOf.whoCan.totalCount).toBe(4);
  });
});

it("stops a page after a window of the log, wherever the withheld events are", async () => {
  const { attempt, page } = await officeOn(new MemoryStore({ keepLog: true }));
  await Promise.all(Array.from({ length: WINDOW }, () => attempt("eve", "revoke", { id: "to-dee" })));
  const first = await page("cy");
  expect(first).toEqual({ nodes: [], pageInfo: { hasNextPage: true, endCursor: expect.any(String) } });
  for (const where of [{ user: "eve" }, { user: "nobody" }, { command: "assign" }])
    expect(await page("cy", { where })).toEqual(first);
  const rest = await page("cy", { after: first.pageInfo.endCursor });
  expect(rest).toMatchObject({ nodes: [{ command: "delegate" }], pageInfo: { hasNextPage: false } });
  for (const where of [{ user: "cy" }, { grant: "to-cy" }]) expect(await page("cy", { where })).toEqual(rest);
});

it("says on whose behalf a delegation was made, and shows an agent only what the person it acts for has lent", async () => {
  const { engine, tenant, write, events } = await officeOn(new MemoryStore({ keepLog: true }));
  await write(null, "delegate", { id: "to-eve", onBehalfOf: "ana", to: [{ user: "eve" }], roles: ["clerk"] });
  const summary = 'The operator delegated role "clerk" to "eve" on behalf of "ana".';
  expect(await events("eve", null, "summary")).toEqual([{ summary }]);

  const caller = { actor: "dee", user: "dee", key: null, actingFor: "ana" };
  const { data } = await runOperation({ engine, tenant, caller }, { query: "{ events { nodes { created { id } } } }" });
  expect(data).toEqual({ events: { nodes: [{ created: [{ id: "to-dee" }] }] } });
  expect(await events("dee")).toHaveLength(2);
});

it("finds a user as actor, holder or delegator, and not by edits of their record or their groups", async () => {
  const { write, commands } = await officeOn(new MemoryStore({ keepLog: true }));
  await write(null, "updateUser", { id: "cy", name: "Cy" });
  await write(null, "addMember", { group: "finance", member: { user: "cy" } });
  expect(await commands("has-audit", { user: "cy" })).toEqual(["delegate"]);
});
