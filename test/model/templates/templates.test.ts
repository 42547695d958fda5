import { expect, onTestFinished, test } from "vitest";
import { openLocum } from "../../../src/index.js";
import { tenantOf } from "../../../src/engine/library/locum.js";
import { digest } from "../../../src/engine/keys.js";
import { beginWrite } from "../../../src/model/execute.js";
import { countUse, MOST_LEARNT } from "../../../src/model/templates/learning.js";
import { requestOf } from "../../../src/model/templates/terms.js";

const PERMISSIONS = Array.from({ length: 10 }, (_, i) => `p${i}`);

async function office(more = {}) {
  const locum = await openLocum({
    policy: {
      permissions: Object.fromEntries(PERMISSIONS.map((id) => [id, {}])),
      roles: { all: { permissions: ["p*"] }, head: {} },
      users: { ana: { roles: ["all"] }, ben: {}, cy: { roles: ["all"] } },
      delegationRules: { cover: { from: "all", maxDepth: 3, requestable: true } },
      learnTemplates: true,
      ...more,
    },
  });
  onTestFinished(() => locum.close());
  const lend = (terms, options?) => locum.as("ana").delegate({ to: [{ user: "ben" }], ...terms }, options);
  return { locum, lend, snapshot: () => tenantOf(locum).snapshot() };
}

test("only content is learnt, and only from a request that went through", async () => {
  const { locum, lend, snapshot } = await office();
  await lend({ roles: ["head"] });
  await lend({ permissions: ["p0"] }, { dryRun: true });
  await lend({ everything: true });
  expect(locum.templates("cy")).toEqual([]);

  const terms = { id: "secret", scope: "secret", when: "'secret' != ''", where: "to.id != 'secret'", reason: "secret" };
  for (let sent = 0; sent < 2; sent++) await lend({ ...terms, roles: ["all"], except: ["p1"] });
  expect(locum.templates("cy")).toMatchObject([{ kind: "TEMPORARY", uses: 1 }]);
  expect(locum.templates("cy")[0].input).toEqual({ roles: ["all"], except: ["p1"] });
  expect(JSON.stringify(snapshot().state.templateUses.all())).not.toMatch(/secret|ana|ben/);
  expect(locum.templates("ben")).toEqual([]);

  await locum.operator.removePermission({ id: "p1" });
  expect(snapshot().state.templateUses.size).toBe(0);
});

test("past the limit a new template displaces the idlest temporary one, and never a retained one", async () => {
  const snapshot = (await office()).snapshot();
  const write = beginWrite(snapshot.state, { ...snapshot.circumstancesOf("ana"), digest });
  const blank = requestOf({}, write.limits);
  const use = (role, now) => countUse({ ...write, now }, { ...blank, roles: [role] });
  for (let n = 0; n < 10; n++) use("old", 0);
  for (let n = 1; n <= MOST_LEARNT + 5; n++) use(`r${n}`, n);
  const [temporary, retained] = ["TEMPORARY", "RETAINED"].map((kind) => write.state.templateUses.where("kind", kind));
  expect([temporary.length, retained.length]).toEqual([MOST_LEARNT, 1]);
  expect(Math.min(...temporary.map(({ lastUsedAt }) => lastUsedAt))).toBe(6);
});

test("a template of the policy keeps all its terms, through an export too, and serves a request", async () => {
  const validity = { from: "2100-01-01T00:00:00Z", for: "P1D" };
  const cover = { permissions: ["p0"], scope: "eu", validity, furtherSteps: null, onwardTo: { noneOf: ["head"] } };
  const { locum, lend, snapshot } = await office({ templates: { cover }, trust: { window: "P1Y" } });
  const { created } = await lend({ template: "cover" });
  expect(created).toMatchObject([{ permissions: ["p0"], scope: "eu", furtherSteps: 2 }]);
  expect((await locum.as("ben").request({ template: "cover", onBehalfOf: "cy" })).created).toMatchObject([
    { permissions: ["p0"], scope: "eu" },
  ]);

  const { revision } = snapshot();
  expect(await locum.operator.applyPolicy({ document: snapshot().policy(), mode: "REPLACE" })).toMatchObject({
    ok: true,
    revision,
  });
  await lend({ permissions: ["p0"] });
  expect(locum.templates("ana")).toMatchObject([{ id: "cover", uses: 2 }]);
});

test("the library plans a purpose", async () => {
  const { locum } = await office({ purposes: { a: { oneOf: ["b", "c"] }, b: {}, c: { by: { user: "ben" } } } });
  expect(locum.planPurpose("a", 0.5, { b: 0.2 })).toEqual({
    steps: [{ purpose: "c", by: { kind: "USER", id: "ben" }, needs: [] }],
    cost: 0,
    trust: 1,
    score: 0,
  });
  expect(() => locum.planPurpose("a", NaN)).toThrow("gamma");
});

test("a later start cuts a template's periods, and leaves their gaps", async () => {
  const day = (n) => `2100-01-0${n}T00:00:00Z`;
  const periods = [1, 3, 6].map((n, i) => ({ from: day(n), until: day(n + 1 + (i % 2)) }));
  const { locum, lend } = await office({ templates: { shifts: { permissions: ["p0"], validity: { periods } } } });
  await lend({ template: "shifts", validity: { from: day(4) } });
  expect([1, 3, 4, 5, 6].filter((n) => locum.can("ben", "p0", { at: day(n) }))).toEqual([4, 6]);
  expect((await lend({ template: "shifts", validity: { from: day(8) } })).refusals).toMatchObject([
    { code: "INVALID" },
  ]);
});
