import { randomUUID } from "node:crypto";
import { afterAll, beforeAll, expect, it } from "vitest";
import { openEngine } from "../../../src/engine/index.js";
import { describeWithNeo4j, neo4j } from "../../support/neo4j.js";
import { idsOf, openOffice, ROOT } from "../../support/office.js";

describeWithNeo4j("tracing on Neo4j", () => {
  const id = `trace-${randomUUID()}`;
  const statements = [];
  // Polls for other servers' writes go on meanwhile, and name no tenant.
  const onStatement = (name, tenant) => tenant === id && statements.push(name);
  let engine, office;

  beforeAll(async () => {
    engine = await openEngine({ neo4j, makeDefault: false, onStatement });
    office = await openOffice(engine, id);
    const to = Array.from({ length: 100 }, (_, i) => ({ user: `u${i}` }));
    await office.write(null, "applyPolicy", {
      document: { users: Object.fromEntries(to.map(({ user }) => [user, {}])) },
    });
    await office.write("ben", "delegate", { id: "live", to, roles: ["clerk"] });
    await office.write("ana", "delegate", { id: "top", to: [{ user: "eve" }], roles: ["clerk"], furtherSteps: 1 });
    await office.write("eve", "delegate", { id: "ended", to, roles: ["clerk"] });
    await office.write("ana", "revoke", { id: "top" });
  });

  afterAll(async () => {
    await engine?.removeTenant(id);
    await engine?.close();
  });

  async function trace(user, prefix, count) {
    const fields = Array.from({ length: count }, (_, i) => `g${i}: grant(id: "${prefix}/${i + 1}") { ...Traced }`);
    const traced =
      "path { id } depth width height cascade(first: 5) { totalCount } ... on Delegation { source { id } }";
    statements.length = 0;
    const data = await office.data(user, `{ ${fields.join(" ")} } fragment Traced on Grant { ${traced} }`);
    return { grants: Object.values(data), ran: statements.toSorted() };
  }

  it.each([
    [null, "live", "to-ben"],
    [null, "ended", "top"],
    ["ana", "live", "to-ben"],
    ["ana", "ended", "top"],
  ])("takes as many statements for 100 grants as for 1 (as %s, %s)", async (user, prefix, source) => {
    const one = await trace(user, prefix, 1);
    const hundred = await trace(user, prefix, 100);
    expect(hundred.ran).toEqual(one.ran);
    expect(one.ran.length).toBeGreaterThanOrEqual(5);
    expect(hundred.grants.map(({ path }) => idsOf(path))).toEqual(
      Array.from({ length: 100 }, (_, i) => [ROOT, source, `${prefix}/${i + 1}`]),
    );
  });

  it.each([null, "ana"])("takes as many statements for 100 entities as for 1, live or ended (as %s)", async (user) => {
    const query =
      "query ($all: [_Any!]!) { _entities(representations: $all) { ... on Grant { id depth width height } } }";
    async function statementsFor(ids) {
      statements.length = 0;
      const { _entities } = await office.data(user, query, { all: ids.map((id) => ({ __typename: "Grant", id })) });
      expect(idsOf(_entities)).toEqual(ids);
      return statements.toSorted();
    }
    const one = await statementsFor(["ended/1"]);
    expect(one.length).toBeGreaterThanOrEqual(4);
    expect(await statementsFor(Array.from({ length: 100 }, (_, i) => `${i % 2 ? "live" : "ended"}/${i + 1}`))).toEqual(
      one,
    );
  });
});
