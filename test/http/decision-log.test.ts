import { expect, it, onTestFinished } from "vitest";
import { startFirm } from "../gateway/firm.js";
import { serveOffice } from "../support/http.js";
import { START } from "../support/office.js";

const decisionsIn = (lines) => lines.map((line) => JSON.parse(line)).filter(({ msg }) => msg === "decision");

async function askEveryWay(logDecisions?) {
  const office = await serveOffice({}, { logDecisions });
  onTestFinished(() => office.close());
  const { ask, askSubgraph, post, operator, log } = office;
  log.level = "silent";
  await ask(
    { ...operator, "x-request-id": "first" },
    `{ check(input: { user: "dee", permission: "approve", resource: { id: "eu/1", attrs: { a: "hush" } }, context: { b: "hush" } }) { allowed } }`,
  );
  await ask(
    operator,
    '{ checkAll(inputs: [{ user: "ana", permission: "read" }, { user: "e\\nve", permission: "read" }]) { allowed } }',
  );
  await askSubgraph(operator, '{ locumUser(id: "cy") { can(permission: "read") } }');
  const question = { subject: { type: "user", id: "ben" }, action: { name: "read" }, resource: { type: "t", id: "1" } };
  await post(operator, JSON.stringify(question), "/access/v1/evaluation");
  await ask(
    operator,
    `{ whatCan(user: "ben") asOf(at: "${new Date(START).toISOString()}") { check(input: { user: "ben", permission: "read" }) { allowed } } }`,
  );
  expect(office.lines.join()).not.toContain("hush");
  return decisionsIn(office.lines);
}

it("logs every decision, those that a delegation allowed, or none", async () => {
  const all = await askEveryWay("all");
  expect(all[0]).toMatchObject({
    ...{ requestId: "first", route: "/graphql", tenant: "office", caller: { actor: null, user: null, key: null } },
    ...{ user: "dee", permission: "approve", resource: "eu/1", allowed: true, via: "to-dee", onBehalfOf: "ana" },
    revision: expect.stringMatching(/^5-/),
  });
  expect(all.map(({ user, allowed, route }) => [user, allowed, route])).toEqual([
    ["dee", true, "/graphql"],
    ["ana", true, "/graphql"],
    ["e\nve", false, "/graphql"],
    ["cy", true, "/subgraph"],
    ["ben", true, "/access/v1/evaluation"],
  ]);
  expect((await askEveryWay("delegated")).map(({ via }) => via)).toEqual(["to-dee", "to-cy", "to-ben"]);
  expect(await askEveryWay()).toEqual([]);
});

it("logs what the gateway decides", async () => {
  const firm = await startFirm({ logDecisions: "all" });
  onTestFinished(() => firm.close());
  for (const user of ["ana", "ben"]) await firm.ask(user, "mutation { approve(id: 2) { id } }");
  const verdicts = decisionsIn(firm.lines).filter(({ permission }) => permission === "approve");
  expect([...new Set(verdicts.map(({ user, allowed }) => `${user} ${allowed}`))]).toEqual(["ana true", "ben false"]);
});
