import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it, onTestFinished } from "vitest";
import * as library from "../src/index.js";
import { describeWithNeo4j, neo4j } from "./support/neo4j.js";
import { newTenantId, POLICY, ROOT, useNeo4jStore } from "./support/stores.js";

const { LocumError, openLocum } = library;
const LOAN = { id: "loan", to: [{ user: "ben" }], roles: ["manager"], scope: "eu" };
const BERLIN = { resource: { id: "eu/berlin" } };
const invalid = expect.objectContaining({ name: "LocumError", code: "INVALID" });

async function open(options: object = { policy: POLICY }) {
  const locum = await openLocum(options);
  onTestFinished(() => locum.close());
  return locum;
}

function fileOf(text: string) {
  const folder = mkdtempSync(join(tmpdir(), "locum-library-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "policy.yaml"), text);
  return join(folder, "policy.yaml");
}

describe("the library", () => {
  it("delegates, answers without waiting, and revokes", async () => {
    const { as, can, check, checkAll, whatCan, whoCan } = await open();
    const until = "2999-01-01T00:00:00Z";
    const outcome = await as("ana").delegate({ ...LOAN, validity: { until } });
    const loan = {
      kind: "Delegation",
      id: "loan",
      holder: { user: "ben" },
      state: "ACTIVE",
      endReason: null,
      scope: "eu",
      when: null,
      periods: [{ from: outcome.created[0].createdAt, until }],
      createdAt: expect.stringMatching(/^\d{4}-.*Z$/),
      depth: 1,
      source: ROOT,
      delegator: "ana",
      createdBy: "ana",
      roles: ["manager"],
      abilities: [],
      permissions: [],
      mode: "GRANT",
      furtherSteps: 0,
      reason: null,
    };
    const { revision } = outcome;
    expect(outcome).toEqual({
      ok: true,
      refusals: [],
      revision,
      created: [loan],
      changed: [],
      ended: [],
      blocks: [],
      stillHeldVia: [],
      use: null,
      endedUses: [],
      warnings: expect.any(Array),
    });
    expect([can("ben", "read", BERLIN), can("ben", "read")]).toEqual([true, false]);
    expect(JSON.parse(JSON.stringify(check({ user: "ben", permission: "read", ...BERLIN })))).toEqual({
      allowed: true,
      revision,
      via: loan,
      onBehalfOf: "ana",
      level: null,
      explanation: expect.stringContaining("ben"),
      misses: [],
    });
    expect(
      checkAll([
        { user: "ben", permission: "read" },
        { user: "ana", permission: "read" },
      ]),
    ).toMatchObject([
      { allowed: false, misses: [{ grant: loan, reason: "OUT_OF_SCOPE" }] },
      { allowed: true, via: { kind: "Assignment", role: "manager", depth: 0 } },
    ]);
    expect([whatCan("ben", BERLIN), whoCan("read", BERLIN)]).toEqual([
      ["approve", "read"],
      ["ana", "ben"],
    ]);

    expect((await as("ana").revoke({ id: "loan" }, { dryRun: true })).ended).toHaveLength(1);
    expect(can("ben", "read", BERLIN)).toBe(true);
    expect(await as("cy").revoke({ id: "loan" })).toMatchObject({ ok: false, refusals: [{ code: "NOT_AUTHORIZED" }] });
    await as("ana").revoke({ id: "loan" });
    expect(can("ben", "read", BERLIN)).toBe(false);
  });

  it("reads a policy from a path or a URL, and lists every fault with its place", async () => {
    const good = fileOf(JSON.stringify(POLICY));
    for (const policy of [good, pathToFileURL(good)]) expect((await open({ policy })).can("ana", "read")).toBe(true);
    const error = await openLocum({
      policy: fileOf("roles:\n  a: { permissions: [x] }\n  b: { juniors: [y] }\n"),
    }).catch((e) => e);
    expect(error).toBeInstanceOf(LocumError);
    expect(error.message).toMatch(/policy\.yaml:2:\d+: .*x.*\n.*policy\.yaml:3:\d+: .*y/);
  });

  it("makes keys, and shows the secret once", async () => {
    const { operator, as } = await open({ policy: POLICY, tenant: "acme" });
    expect((await operator.createKey({ user: "ana" })).key?.secret).toMatch(/^locum_acme_/);
    expect(await as("ben").createKey({ user: "ana" })).toMatchObject({ ok: false, key: null });
  });

  it("does not keep the process alive", async () => {
    const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length;
    const before = timers();
    await (await open()).as("ana").delegate({ ...LOAN, validity: { for: "PT1H" } });
    expect(timers()).toBeLessThanOrEqual(before);
  });
});

describe("the library, misused", () => {
  it.each([
    null,
    "policy.yaml",
    { polcy: {} },
    { policy: null },
    { policy: 7 },
    { policy: "/no/such/policy.yaml" },
    { policy: { roles: { a: { permissions: ["missing"] } } } },
    { tenant: "No Good" },
    { limits: { levels: -1 } },
    { limits: null },
    { neo4j: null },
    { neo4j: { uri: undefined, username: "neo4j", password: "x" } },
  ])("does not open with %j", async (options) => {
    await expect(openLocum(options as never)).rejects.toEqual(invalid);
  });

  it("never takes a missing user for the operator", async () => {
    const locum = await open();
    for (const user of [undefined, null, "", 7, { id: "ana" }, "x".repeat(300)])
      expect(() => locum.as(user as never)).toThrow(invalid);
    expect((await locum.as("stranger").putUser({ id: "zoe" })).refusals).toMatchObject([{ code: "NOT_AUTHORIZED" }]);
  });

  it("never takes a misspelt dry run for a real one", async () => {
    const locum = await open();
    for (const options of [{ dryrun: true }, { dryRun: "yes" }, true, null]) {
      await expect(locum.as("ana").delegate(LOAN, options as never)).rejects.toEqual(invalid);
    }
    expect((await locum.as("ana").delegate({ ...LOAN, dryRun: true } as never)).ok).toBe(false);
    await expect(
      locum.operator.createKey(...([{ user: "ana" }, { dryRun: true }] as never as [never])),
    ).rejects.toEqual(invalid);
    expect(locum.can("ben", "read", BERLIN)).toBe(false);
  });

  it("throws on a question that it cannot read", async () => {
    const { can, check, checkAll, whatCan, whoCan } = (await open()) as never as Record<
      string,
      (...args: unknown[]) => unknown
    >;
    const questions = [
      () => can(undefined, "read"),
      () => can("ana"),
      () => can("ana", "read", "eu/berlin"),
      () => can("ana", "read", { resource: "eu/berlin" }),
      () => can("ana", "read", { resource: { path: "eu" } }),
      () => can("ana", "read", { resource: { id: 17 } }),
      () => can("ana", "read", { resource: { id: "eu/../us" } }),
      () => can("ana", "read", { onBehalfof: "ben" }),
      () => can("ana", "read", { at: "yesterday" }),
      () => check(),
      () => check({ permission: "read" }),
      () => checkAll({ user: "ana", permission: "read" }),
      () => checkAll([null]),
      () => whatCan(),
      () => whoCan("read", { user: "ana" }),
    ];
    for (const question of questions) expect(question, String(question)).toThrow(invalid);
  });

  it("is not changed by changing what it returned", async () => {
    const locum = await open();
    const [loan] = (await locum.as("ana").delegate(LOAN)).created as library.Delegation[];
    const before = structuredClone(loan);
    loan.roles.length = loan.periods.length = 0;
    locum.whatCan("ben", BERLIN).length = 0;
    expect(locum.check({ user: "ben", permission: "read", ...BERLIN }).via).toEqual(before);
    expect(locum.whatCan("ben", BERLIN)).toHaveLength(2);
  });

  it("answers nothing once it is closed", async () => {
    const locum = await open();
    await Promise.all([locum.close(), locum.close()]);
    expect(() => locum.can("ana", "read")).toThrow(expect.objectContaining({ code: "UNAVAILABLE" }));
    await expect(locum.as("ana").delegate(LOAN)).rejects.toMatchObject({ code: "UNAVAILABLE" });
  });
});

describeWithNeo4j("the library on Neo4j", () => {
  const store = useNeo4jStore();

  it("keeps what was written, and makes a tenant only from a policy", async () => {
    const tenant = newTenantId();
    onTestFinished(async () => void (await store().drop(tenant)));
    await expect(openLocum({ neo4j, tenant })).rejects.toMatchObject({ code: "NOT_FOUND" });
    const first = await open({ neo4j, tenant, policy: POLICY });
    const written = first.as("ana").delegate(LOAN);
    await first.close();
    const again = await open({ neo4j, tenant, policy: POLICY });
    expect(again.check({ user: "ben", permission: "read", ...BERLIN })).toMatchObject({
      allowed: true,
      revision: (await written).revision,
    });
  });
});
