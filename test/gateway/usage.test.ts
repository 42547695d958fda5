import { graphql } from "graphql";
import { describe, expect, it, onTestFinished } from "vitest";
import { OPERATOR } from "../../src/engine/index.js";
import { tenantOf } from "../../src/engine/library/locum.js";
import { protect } from "../../src/gateway/protect/index.js";
import { openLocum } from "../../src/index.js";
import { LINK, startSubgraph, subgraphSchema } from "../support/subgraph.js";
import { clinicData, HEAD, POLICY, SDL } from "./clinic.js";
import { DENIED, startGateway } from "./firm.js";

const denied = (...paths: string[]) => paths.map((path) => `${path} ${DENIED}`);

const LABELS = `${LINK}
  type Patient @key(fields: "id") { id: ID! address: String @external label: String @requires(fields: "address") }`;

async function behindGateway() {
  const { root, bill, ran } = clinicData();
  const clinic = await startSubgraph(SDL, root, { Bill: bill });
  // It declares the directive as it was released, without the newer arguments.
  const labels = await startSubgraph(LABELS, {}, { Patient: ({ address }) => ({ label: `To ${address}` }) });
  const subgraphs = Object.entries({ clinic, labels }).map(([name, { url }]) => ({ name, url }));
  const gateway = await startGateway({ subgraphs }, { policy: POLICY });
  onTestFinished(async () => void (await Promise.all([gateway, clinic, labels].map((each) => each.close()))));
  const ask = async (user, query, purpose?) => {
    const { data, faults } = await gateway.ask(user, query, undefined, purpose && { "x-locum-purpose": purpose });
    return { data, faults };
  };
  return { ask, ran, clinic, tenant: gateway.tenant };
}

async function inOwnServer() {
  const { root, bill, ran } = clinicData();
  const locum = await openLocum({ policy: POLICY });
  onTestFinished(() => locum.close());
  const schema = protect(subgraphSchema(SDL), locum, { caller: (caller) => caller, entities: { Bill: bill } });
  const ask = async (user, source, purpose?) => {
    const { data, errors = [] } = await graphql({ schema, source, rootValue: root, contextValue: { user, purpose } });
    return { data, faults: errors.map(({ path, extensions }) => `${path.join(".")} ${extensions.code}`).sort() };
  };
  return { ask, ran, tenant: tenantOf(locum) };
}

async function lend(tenant, user: string, terms: object) {
  const input = { onBehalfOf: "ana", to: [{ user }], roles: ["staff"], ...terms };
  expect((await tenant.write(OPERATOR, { name: "delegate", input })).refusals).toEqual([]);
}

describe.each([
  ["the gateway", behindGateway],
  ["protect", inOwnServer],
])("%s", (_name, start) => {
  it("answers a field at the level that its purpose, its owner and the delegation give", async () => {
    const { ask, tenant } = await start();
    const query = "{ patients { address pay: income } }";
    const seen = async (user, purpose?) => {
      const { data, faults } = await ask(user, query, purpose);
      return [...data.patients.flatMap(({ address, pay }) => [address, pay]), ...faults];
    };
    // Table 6.4 of Li's thesis. bob's address is of no use to a courier at the level that he allows.
    expect(await seen("ana", "delivery")).toEqual(["123 First St", null, null, null, ...denied("patients.1.address")]);
    expect(await seen("ana", "surveys")).toEqual(["Seattle", "40K-60K", "OR", "60K-80K"]);
    expect(await seen("ana", "statistics")).toEqual(["WA", null, "OR", null]);
    const everything = denied("patients.0.address", "patients.0.pay", "patients.1.address", "patients.1.pay");
    expect(await seen("ana")).toEqual([null, null, null, null, ...everything]);
    expect(await seen("ana", "gossip")).toEqual([null, null, null, null, ...everything]);
    await lend(tenant, "ben", { purposes: ["surveys"], level: "HIGH" });
    expect(await seen("ben", "surveys")).toEqual(["WA", null, "OR", null]);
    expect(await seen("ben", "delivery")).toEqual([null, null, null, null, ...everything]);

    // With nothing to stand in, only the exact level passes.
    const exact = "{ addresses patients { door } }";
    expect((await ask("ana", exact, "delivery")).faults).toEqual([]);
    expect((await ask("ana", exact, "surveys")).faults).toEqual(
      denied("addresses", "patients.0.door", "patients.1.door"),
    );
  });

  it("charges an allowance before a mutation runs, and nothing more for showing its result", async () => {
    const { ask, ran, tenant } = await start();
    await lend(tenant, "ben", { allowance: { uses: 3, amount: 120 } });
    const refund = (id: string) => ask("ben", `mutation { refund(id: "${id}") { total } }`);
    const refused = { data: { refund: null }, faults: denied("refund") };
    expect(await refund("large")).toEqual({ data: { refund: { total: 70 } }, faults: [] });
    for (const id of ["large", "negative", "unknown"]) expect(await refund(id)).toEqual(refused);
    expect(await ask("ben", "mutation { a: tip(sum: 11) b: tip(sum: 40) c: tip }")).toEqual({
      data: { a: true, b: null, c: null },
      faults: denied("b", "c"),
    });
    expect(ran).toEqual(["large", "tip 11"]);

    await lend(tenant, "cai", { allowance: { uses: 2, amount: 1000 } });
    const race = await Promise.all([1, 2, 3, 4].map(() => ask("cai", 'mutation { refund(id: "small") { total } }')));
    expect(race.map(({ data }) => data.refund?.total ?? 0).sort()).toEqual([0, 0, 40, 40]);
    expect(ran.slice(2)).toEqual(["small", "small"]);
  });

  it("counts each alias of a root field, and books nothing where nothing counts", async () => {
    const { ask, ran, tenant } = await start();
    await lend(tenant, "ben", { allowance: { uses: 2 } });
    const query = '{ a: ask(question: "a") a: ask(question: "a") b: ask(question: "b") c: ask(question: "c") }';
    expect(await ask("ben", query)).toEqual({ data: { a: "yes", b: "yes", c: null }, faults: denied("c") });
    expect(ran).toEqual(["a", "b"]);
    await ask("ana", "{ __typename }");
    const { revision } = tenant.snapshot();
    expect((await ask("ana", query)).faults).toEqual([]);
    expect(tenant.snapshot().revision).toBe(revision);
  });

  it("books a mutation below the root before it runs, wherever it stands", async () => {
    const { ask, ran, tenant } = await start();
    await lend(tenant, "ben", { allowance: { amount: 100 } });
    const twice = await ask("ben", 'mutation { desk { a: refund(id: "large") { id } b: refund(id: "large") { id } } }');
    expect([twice.faults, ran.splice(0)]).toEqual([denied("desk.b"), ["large"]]);
    await lend(tenant, "ben", { allowance: { amount: 50 } });
    const again = await ask("ben", 'mutation { reopen(id: "small") { refund(id: "small") { id } } }');
    expect([again.faults, ran]).toEqual([denied("reopen.refund"), []]);
    await lend(tenant, "cai", { allowance: { uses: 2 } });
    const rings = await ask("cai", "mutation { desk { ring a: ring b: ring } }");
    expect([rings.faults, ran]).toEqual([denied("desk.b"), ["ring", "ring"]]);
  });

  it("counts a field with arguments once for each place, though its key is the same", async () => {
    const { ask, tenant } = await start();
    await lend(tenant, "ben", { allowance: { uses: 1 } });
    const query = '{ desk { a: next { ask(question: "a") } b: next { ask(question: "a") } } }';
    expect((await ask("ben", query)).faults).toEqual(denied("desk.b.ask"));
  });

  it("books each object under a usage rule, and drops those that cannot be paid for", async () => {
    const { ask, tenant } = await start();
    const scans = async () => (await ask("ana", "{ patients { scans { id opinion } } }")).data.patients[0].scans;
    expect(await scans()).toEqual(["s1", "s2"].map((id) => ({ id, opinion: "fine" })));
    expect(tenant.snapshot().user("ana").attrs.credit).toBe(0);
    expect(await scans()).toEqual([]);
  });

  it("charges nothing below an object that is refused", async () => {
    const { ask, tenant } = await start();
    await lend(tenant, "ben", { allowance: { uses: 1 } });
    expect((await ask("ben", "{ patients { scans { opinion } } }")).data.patients[0].scans).toEqual([]);
    expect((await ask("ben", '{ ask(question: "still?") }')).data).toEqual({ ask: "yes" });
  });

  it("keeps two duties on one resource apart", async () => {
    const { ask, ran, tenant } = await start();
    const apart = { id: "apart", kind: "SEPARATE_ON_RESOURCE", permissions: ["refund", "ask"] };
    await tenant.write(OPERATOR, { name: "putConstraint", input: apart });
    const input = { id: "u", user: "ana", permission: "ask", resource: { id: "bills/large" } };
    expect((await tenant.write(OPERATOR, { name: "startUse", input })).refusals).toEqual([]);
    const { faults } = await ask("ana", 'mutation { a: refund(id: "large") { id } b: refund(id: "small") { id } }');
    expect([faults, ran]).toEqual([denied("a"), ["small"]]);
  });
});

it("gives what another subgraph computes from a field only where the field is exact", async () => {
  const { ask, tenant } = await behindGateway();
  const labels = async (purpose, user = "ana") => (await ask(user, "{ patients { label } }", purpose)).data.patients;
  expect(await labels("delivery")).toEqual([{ label: "To 123 First St" }, { label: null }]);
  expect(await labels("surveys")).toEqual([{ label: null }, { label: null }]);
  // A delegation's level binds where there is no disclosure, too.
  const document = { disclosures: { a1: null, a2: null, a3: null } };
  expect((await tenant.write(OPERATOR, { name: "applyPolicy", input: { document } })).refusals).toEqual([]);
  await lend(tenant, "ben", { level: "HIGH" });
  expect(await labels("delivery", "ben")).toEqual([{ label: null }, { label: null }]);
});

it("books a list that is longer than the queue of writes", async () => {
  const policy = { ...POLICY, users: { ana: { roles: ["staff"], attrs: { credit: 150 } } } };
  const locum = await openLocum({ policy, limits: { queuedWrites: 110 } });
  onTestFinished(() => locum.close());
  const rootValue = { patients: [{ scans: Array.from({ length: 150 }, (_, id) => ({ id })) }] };
  const schema = protect(subgraphSchema(SDL), locum, { entities: { Bill: () => null } });
  const source = "{ patients { scans { id } } }";
  const { data } = await graphql({ schema, source, rootValue, contextValue: { user: "ana" } });
  expect(data.patients[0].scans).toHaveLength(150);
});

it("tells a subgraph the grant to which a mutation was booked", async () => {
  const { ask, clinic, tenant } = await behindGateway();
  await lend(tenant, "ben", { id: "tight", allowance: { amount: 50 } });
  await lend(tenant, "ben", { id: "roomy", allowance: { amount: 500 } });
  await ask("ben", 'mutation { a: refund(id: "large") { id } b: refund(id: "small") { id } }');
  expect(clinic.requests.flatMap(({ headers }) => headers["x-locum-grant"] ?? [])).toEqual(["roomy", "tight"]);
});

it.each([
  ['type T @authorize(permission: "p", generalize: ["b"]) { b: String }', "must be on a field below the root"],
  ['type T { a: String @authorize(permission: "p", generalize: ["z"]) }', "names the field z"],
  ['type T { a: String @authorize(permission: "p", generalize: ["a"]) }', "generalizes a to itself"],
  ['type T { a: Int @authorize(permission: "p", generalize: ["b"]) b: String }', "String does not fit Int"],
  ['type T { a: T @authorize(permission: "p", generalize: ["b"]) b: String }', "a field of a scalar or an enum"],
  ['type T { a: ID @authorize(permission: "p", generalize: ["b", "b", "b"]) b: ID }', "at most two fields"],
  ['type T @authorize(permission: "p", amount: "price") { a: ID }', "names the field price"],
])("does not start on %s", async (type, why) => {
  const locum = await openLocum({ policy: {} });
  onTestFinished(() => locum.close());
  expect(() => protect(subgraphSchema(`${HEAD} type Query { t: T } ${type}`), locum)).toThrow(why);
});
