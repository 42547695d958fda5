import { expect, it } from "vitest";
import { MemoryStore } from "../../../src/store/index.js";
import { officeOn } from "../../support/history.js";

const QUERY = `query($search: String, $where: EventFilter, $first: Int, $after: String) {
  events(search: $search, where: $where, first: $first, after: $after) {
    nodes { command created { id } } pageInfo { hasNextPage endCursor } } }`;

async function searchable() {
  const office = await officeOn(new MemoryStore({ keepLog: true }));
  const page = async (user, variables) => (await office.data(user, QUERY, variables)).events;
  const found = async (user, search, where?) =>
    (await page(user, { search, where })).nodes.map(({ command, created }) =>
      command === "delegate" ? created[0]?.id : command,
    );
  return { ...office, page, found };
}

it("finds events by their summary, command, actor and grants, in any case", async () => {
  const { write, attempt, found, page } = await searchable();
  await write("ana", "delegate", { id: "away", to: [{ user: "eve" }], permissions: ["read"], reason: "Sailing" });
  await attempt("eve", "revoke", { id: "to-ben" });

  expect(await found("has-audit", "SAIL")).toEqual(["away"]);
  expect(await found("has-audit", "ödegaard")).toEqual(["to-cy", "to-ben"]);
  expect(await found("has-audit", "ödegaard", { user: "cy" })).toEqual(["to-cy"]);
  expect(await found("has-audit", "not_authorized")).toEqual(["revoke"]);
  expect(await found("has-audit", "applyPolicy")).toEqual(["applyPolicy"]);
  expect(await found("has-audit", "")).toEqual(await found("has-audit", null));

  const first = await page("has-audit", { search: "ödegaard", first: 1 });
  const second = await page("has-audit", { search: "ödegaard", first: 1, after: first.pageInfo.endCursor });
  expect([first, second]).toMatchObject([
    { nodes: [{ created: [{ id: "to-cy" }] }], pageInfo: { hasNextPage: true } },
    { nodes: [{ created: [{ id: "to-ben" }] }], pageInfo: { hasNextPage: false } },
  ]);
});

it("does not search what the reader may not see of an event", async () => {
  const { write, found } = await searchable();
  await write("ben", "delegate", { source: "to-ben", to: [{ user: "eve" }], roles: ["clerk"], reason: "Surgery" });
  await write("ana", "revoke", { id: "to-ben" });

  expect(await found("ana", "surgery", { command: "revoke" })).toEqual(["revoke"]);
  expect(await found("cy", "clerk", { command: "revoke" })).toEqual(["revoke"]);
  expect(await found("cy", "surgery")).toEqual([]);
  expect(await found("cy", '"eve"')).toEqual([]);
});

it("ends a page that has passed over many events, and goes on from there", async () => {
  const { attempt, page } = await searchable();
  await Promise.all(Array.from({ length: 2_000 }, () => attempt("eve", "revoke", { id: "nothing" })));
  const first = await page("has-audit", { search: "cashier" });
  expect(first).toMatchObject({ nodes: [], pageInfo: { hasNextPage: true } });
  const second = await page("has-audit", { search: "cashier", after: first.pageInfo.endCursor });
  expect(second.nodes[0]).toMatchObject({ created: [{ id: "to-dee-pending" }] });
});
