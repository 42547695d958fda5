import { describe, expect, it, vi } from "vitest";
import { applyDocument, LIMITS, LocumError, OPERATOR, openEngine } from "../../src/engine/index.js";
import { planBatch } from "../../src/engine/plan.js";
import { TenantClock } from "../../src/engine/tenant-clock.js";
import { MemoryStore } from "../../src/store/index.js";
import { engineFor, idsOf, lending, must, POLICY, recordsOf, send, tenantOn, manualClock } from "../support/stores.js";

const inMemory = (options = {}) => tenantOn(new MemoryStore(), options);
const putUser = (tenant, id: string, more = {}) => send(tenant, null, "putUser", { id, ...more });

describe("tenants", () => {
  it("begin with `default`, which cannot be removed", async () => {
    const engine = await engineFor({ makeDefault: true });
    expect((await engine.tenant("default")).snapshot().users()).toEqual([]);
    expect((await engine.removeTenant("default")).refusals).toMatchObject([{ code: "INVALID" }]);
  });

  it.each(["", "Upper", "under_score", "a".repeat(64), "line\n"])("cannot have the id %j", async (id) => {
    const engine = await engineFor({});
    expect((await engine.createTenant(id)).refusals).toMatchObject([{ code: "INVALID" }]);
    await expect(engine.tenant(id)).rejects.toMatchObject({ code: "NOT_FOUND" });
  });

  it("are reloaded by a second engine when the store keeps no log", async () => {
    const store = new MemoryStore();
    const { tenant, id } = await tenantOn(store);
    const other = await (await engineFor({ store })).tenant(id);
    expect((await other.atLeast((await putUser(tenant, "zoe")).revision)).user("zoe")).toBeDefined();
  });
});

describe("the queue", () => {
  it("sheds what is over its limit, naming it, and takes more once it has drained", async () => {
    const { tenant } = await inMemory({ limits: { queuedWrites: 2 } });
    const settled = await Promise.allSettled(["a", "b", "c"].map((id) => putUser(tenant, id)));
    expect(settled).toMatchObject([
      { value: { ok: true } },
      { value: { ok: true } },
      { reason: { code: "LIMIT_EXCEEDED", message: expect.stringMatching(/limit of 2 .*queuedWrites/) } },
    ]);
    expect((await putUser(tenant, "c")).ok).toBe(true);
  });

  it("is drained by closing, after which nothing answers", async () => {
    const { engine, tenant } = await inMemory();
    const writes = Array.from({ length: 250 }, (_, i) => putUser(tenant, `u${i}`));
    await engine.close();
    expect((await Promise.all(writes)).map(({ revision }) => parseInt(revision))).toEqual(writes.map((_, i) => i + 2));
    await expect(putUser(tenant, "late")).rejects.toMatchObject({ code: "UNAVAILABLE" });
    expect(() => tenant.snapshot()).toThrow(/closed/);
    expect(engine.isReady()).toBe(false);
  });

  it("asks for the lock again, for longer, when a batch turns out to need more time than is left", async () => {
    const asked: number[] = [];
    class HurriedStore extends MemoryStore {
      override async lock(tenant: string, allowance = 0) {
        const lock = await super.lock(tenant);
        const late = asked.push(allowance) === 1;
        return lock && { ...lock, remaining: () => (late ? 0 : allowance) };
      }
    }
    const { tenant } = await tenantOn(new HurriedStore());
    expect(asked).toHaveLength(2);
    expect(asked[1]).toBeGreaterThan(asked[0]);
    expect(tenant.snapshot().revision).toMatch(/^1-/);
  });

  it("tries a large batch again, for longer, when the store takes the lock back", async () => {
    const asked: number[] = [];
    class SlowStore extends MemoryStore {
      override async lock(tenant: string, allowance = 0) {
        const lock = (await super.lock(tenant))!;
        if (asked.push(allowance) > 1) return lock;
        let remaining = Infinity;
        const commit = async () => {
          remaining = 0;
          throw new LocumError("UNAVAILABLE", "Timed out.");
        };
        return { ...lock, remaining: () => remaining, commit };
      }
    }
    const users = Object.fromEntries(Array.from({ length: 3_000 }, (_, i) => [`u${i}`, {}]));
    const { tenant } = await tenantOn(new SlowStore(), { policy: { users } });
    expect(asked).toEqual([asked[0], 2 * asked[0]]);
    expect(tenant.snapshot().users()).toHaveLength(3_000);
  });

  it("lets a command that throws fail alone", async () => {
    const store = new MemoryStore();
    const { tenant, id } = await tenantOn(store);
    const job = (input: unknown) => ({
      caller: OPERATOR,
      name: "putUser" as const,
      input,
      size: 0,
      dryRun: false,
      limits: LIMITS,
    });
    const throwing = {
      get id() {
        throw new Error("A bug.");
      },
    };
    const lock = (await store.lock(id))!;
    const plan = await planBatch(
      [{ id: "x" }, throwing, { id: "y" }].map(job),
      lock,
      tenant.snapshot().state,
      lock.now,
    );
    lock.release();
    expect(plan.moves.map(({ error, event }) => event?.revision ?? error)).toEqual([2, new Error("A bug."), 3]);
  });
});

describe("a command's input", () => {
  it("is as it was when the command was queued", async () => {
    const { tenant } = await inMemory();
    const until = new Date("2999-01-01T00:00:00Z");
    const input = lending("b", "ben", { validity: { until } });
    const written = must(tenant, "ana", "delegate", input);
    input.to[0].user = "cy";
    until.setUTCFullYear(3500);
    expect((await written).created).toMatchObject([{ holder: { id: "ben" }, periods: [{ until: Date.UTC(2999, 0) }] }]);
  });

  const circular: Record<string, unknown> = {};
  circular.self = circular;
  const vast = Array.from({ length: 30 }).reduce((inner) => [inner, inner], []);
  it.each([
    ["a cycle", circular, "LIMIT_EXCEEDED"],
    ["a value that repeats itself a billion times", vast, "LIMIT_EXCEEDED"],
    ["a bigint", 1n, "INVALID"],
    ["a function", () => 1, "INVALID"],
    ["a Map", new Map([["a", 1]]), "INVALID"],
    ["a Date", new Date(), "INVALID"],
    ["NaN", NaN, "INVALID"],
  ])("is refused if its attrs hold %s", async (_, value, code) => {
    const { tenant } = await inMemory();
    expect((await putUser(tenant, "zoe", { attrs: { value } })).refusals).toMatchObject([{ code }]);
  });

  it("never loses a limit: NaN is not taken for none, nor an inherited field for absent", async () => {
    const { tenant } = await inMemory();
    const inherits = Object.assign(Object.create({ scope: "eu" }), lending("b", "ben"));
    for (const input of [lending("b", "ben", { furtherSteps: NaN }), inherits, undefined]) {
      expect((await send(tenant, "ana", "delegate", input)).refusals).toMatchObject([{ code: "INVALID" }]);
    }
  });

  it("keeps a key named __proto__", async () => {
    const { tenant } = await inMemory();
    const { snapshot } = await putUser(tenant, "zoe", { attrs: JSON.parse('{"__proto__":{"admin":true}}') });
    expect(JSON.stringify(snapshot.user("zoe")!.attrs)).toBe('{"__proto__":{"admin":true}}');
  });
});

describe("a policy too large for one write", () => {
  const small = () => ({ limits: { recordsPerWrite: 3 }, policy: {}, clock: manualClock() });
  const document = { ...POLICY, users: { ...POLICY.users, ed: { roles: ["manager"] } } };

  it("is applied in parts, to the same end", async () => {
    const [{ tenant }, roomy] = [await inMemory(small()), await inMemory({ policy: document, clock: manualClock() })];
    expect((await send(tenant, null, "applyPolicy", { document })).refusals).toMatchObject([
      { code: "LIMIT_EXCEEDED" },
    ]);
    const outcome = await applyDocument(tenant, OPERATOR, document);
    expect(idsOf(outcome.created)).toEqual(["user:ana/manager", "user:ed/manager"]);
    expect(parseInt(outcome.revision)).toBeGreaterThan(3);
    expect(recordsOf(tenant.snapshot().state)).toEqual(recordsOf(roomy.tenant.snapshot().state));
  });

  it("is applied again in one write, so that nothing ends between parts", async () => {
    const { tenant } = await inMemory(small());
    await applyDocument(tenant, OPERATOR, document);
    await must(tenant, "ana", "delegate", lending("loan", "ben"));
    const before = parseInt(tenant.snapshot().revision);
    // One document both has the rule ask for a role and gives ben that role.
    const deployed = (role) => ({
      ...document,
      roles: { ...document.roles, [role]: {} },
      users: { ...document.users, ben: { roles: [role] } },
      delegationRules: { cover: { ...document.delegationRules.cover, to: { allOf: [role] } } },
    });
    await applyDocument(tenant, OPERATOR, deployed("staff"));
    const outcome = await applyDocument(tenant, OPERATOR, deployed("employee"));
    expect(idsOf(outcome.ended)).toEqual(["user:ben/staff"]);
    expect(parseInt(outcome.revision)).toBe(before + 2);
  });

  it("changes nothing if its last part is at fault, or in a dry run", async () => {
    const { tenant } = await inMemory(small());
    const broken = { ...document, delegationRules: { cover: { from: "missing" } } };
    expect((await applyDocument(tenant, OPERATOR, broken)).refusals).toMatchObject([{ code: "NOT_FOUND" }]);
    expect((await applyDocument(tenant, OPERATOR, document, { dryRun: true })).created).toHaveLength(2);
    expect(tenant.snapshot().revision).toMatch(/^0-/);
  });
});

it.each([{ queuedWrite: 1 }, { levels: 0 }, { levels: 1.5 }, { levels: "9" }])(
  "refuses the limits %j",
  async (limits) => {
    await expect(openEngine({ limits: limits as never })).rejects.toMatchObject({ code: "INVALID" });
  },
);

it("extrapolates the store's clock, is not set back by a slow answer, and never goes back", () => {
  const elapsed = vi.spyOn(performance, "now").mockReturnValue(10);
  const clock = new TenantClock(undefined);
  const nowAt = (time: number, reading?) => {
    elapsed.mockReturnValue(time);
    if (reading) clock.adjust(reading);
    return clock.now();
  };
  const times = [
    nowAt(10, { now: 1_000, askedAt: 8 }),
    nowAt(50),
    nowAt(500, { now: 1_091, askedAt: 100 }),
    nowAt(600, { now: 1_000, askedAt: 599 }),
    nowAt(1_600),
  ];
  elapsed.mockRestore();
  expect(times).toEqual([1_000, 1_040, 1_490, 1_490, 2_002]);
});
