import { expect, onTestFinished, test, vi } from "vitest";
import { fillWithExample } from "../../src/cli/example.js";
import { openEngine, OPERATOR, SECTIONS } from "../../src/engine/index.js";
import { example, locum } from "../support/command.js";

async function emptyTenant() {
  const engine = await openEngine({});
  onTestFinished(() => engine.close());
  return engine.tenant("default");
}
const delegations = (tenant) =>
  tenant
    .snapshot()
    .state.grants.all()
    .filter(({ kind }) => kind === "delegation");

test("an empty tenant gets chains three deep and inboxes with something in them, once", async () => {
  const tenant = await emptyTenant();
  expect(await fillWithExample(tenant)).toBe(true);
  const ids = (test) =>
    delegations(tenant)
      .filter(test)
      .map(({ id }) => id);
  expect(ids(({ depth }) => depth === 3)).toEqual(["hal-agent", "jo-agent"]);
  expect(ids(({ state }) => state === "PENDING")).toEqual(["ivy-on-call", "jo-asks", "kim-addresses", "kim-away"]);
  // The tour's answers rest on this.
  expect(ids(({ holder }) => ["ana", "ben", "cai", "dee"].includes(holder.id))).toEqual([]);

  const { revision } = tenant.snapshot();
  expect(await fillWithExample(tenant)).toBe(true);
  expect(tenant.snapshot().revision).toBe(revision);
});

test("a tenant with anything in it is left alone", async () => {
  const tenant = await emptyTenant();
  const { revision } = await tenant.write(OPERATOR, { name: "putUser", input: { id: "zoe" } });
  expect(await fillWithExample(tenant)).toBe(true);
  expect(tenant.snapshot().revision).toBe(revision);
});

test("a tenant that was emptied is served, though the story's ids are used up", async () => {
  const tenant = await emptyTenant();
  await fillWithExample(tenant);
  const document = Object.fromEntries(SECTIONS.map((section) => [section, {}]));
  await tenant.write(OPERATOR, { name: "applyPolicy", input: { document, mode: "REPLACE" } });
  const told = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => told.mockRestore());
  expect(await fillWithExample(tenant)).toBe(true);
  expect(tenant.snapshot().user("fay")).toBeDefined();
  expect(told.mock.calls.join()).toContain("The rest of the story is left out.");
});

test("the story passes as a scenario", async () => {
  expect(await locum(["test", example("story.yaml")])).toMatchObject({ status: 0, stderr: "" });
});
