import { getIntrospectionQuery } from "graphql";
import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { LINK, startSubgraph } from "../support/subgraph.js";
import { startFirm, startGateway } from "./firm.js";

let firm;
beforeAll(async () => (firm = await startFirm({ limits: { bodyBytes: 20_000 } })) && undefined);
beforeEach(() => firm.forget());
afterAll(() => firm.close());

const saying =
  (body, status = 200) =>
  (response) =>
    response.writeHead(status).end(typeof body === "string" ? body : JSON.stringify(body));

describe("a subgraph that fails", () => {
  it.each(
    Object.entries({
      "hangs up": (response) => response.destroy(),
      "gives a page": saying("<html>internal-secret</html>", 502),
      "gives nothing": saying(""),
      redirects: (response) => response.writeHead(307, { location: "/elsewhere" }).end(),
      "gives null": saying("null"),
      "gives no data": saying({}),
      "gives a list as data": saying({ data: [] }),
      "gives odd errors": saying({ errors: [null, 5, { path: "x", extensions: 1 }] }),
      "gives too few entities": saying({ data: { _entities: [], users: 5 } }),
      "gives values of the wrong type": saying({
        data: { _entities: [{ name: { a: "internal-secret" } }], users: {} },
      }),
      "nests without end": saying(`{"data":{"users":${"[".repeat(20_000)}${"]".repeat(20_000)}}}`),
    }),
  )("has errors at its paths, and the rest stands, when it %s", async (_how, instead) => {
    firm.staff.instead = instead;
    const { status, data, faults, text } = await firm.ask(
      "ana",
      "{ motto users { id } invoice(id: 2) { title owner { id name } } }",
    );
    expect([status, data]).toEqual([
      200,
      { motto: "motto!", users: null, invoice: { title: "eu-two", owner: { id: "ana", name: null } } },
    ]);
    expect([...new Set(faults)]).toEqual(["users SUBGRAPH_FAILED", "invoice.owner.name SUBGRAPH_FAILED"]);
    expect(text).not.toMatch(/internal-secret|127\.0\.0\.1/);
    expect(firm.staff.requests).toHaveLength(2);
  });

  it("denies an object whose template it left unfilled", async () => {
    const invoice = {
      title: "eu-two",
      _locum_7Invoice_region: "eu",
      _locum_7Invoice_id: "2",
      _locum_7Invoice_amount: 1,
    };
    firm.billing.instead = saying({ data: { invoices: [invoice] } });
    expect((await firm.ask("ana", "{ invoices { title } }")).data.invoices).toHaveLength(1);
    const errors = [{ message: "no", path: ["invoices", 0, "_locum_7Invoice_amount"] }];
    firm.billing.instead = saying({
      data: { invoices: [{ ...invoice, _locum_7Invoice_amount: null }, { title: "us-one" }] },
      errors,
    });
    expect(await firm.ask("ana", "{ invoices { title } }")).toMatchObject({
      data: { invoices: [] },
      faults: ["invoices SUBGRAPH_FAILED"],
    });
  });

  it("cannot add a field that was denied or not asked for", async () => {
    firm.staff.instead = saying({ data: { users: [{ id: "ana", salary: 900, notes: "ana-notes" }], motto: "forged" } });
    expect((await firm.ask("ben", "{ users { id salary } }")).data).toEqual({ users: [{ id: "ana", salary: null }] });
  });

  it("has a deadline, and may be gone", async () => {
    const slow = await startSubgraph(`${LINK} type Query { slow: ID }`);
    const gateway = await startGateway({ subgraphs: [{ name: "slow", url: slow.url }] }, { deadline: 1_000 });
    slow.instead = (response) => response.write("{");
    const answer = async () => (await gateway.ask("ana", "{ slow locumMe { id } }")).text;
    expect(await answer()).toMatch(/did not answer within 1000 ms.*"data":{"slow":null,"locumMe":{"id":"ana"}}/);
    await slow.close();
    expect(await answer()).toContain("The subgraph slow could not be reached.");
    await gateway.close();
  });
});

describe("a request", () => {
  const doubling = Array.from(
    { length: 30 },
    (_, i) => `fragment F${i} on User { a: invoices { owner { ...F${i + 1} } } ...F${i + 1} }`,
  );
  it.each([
    ["subscription { paid }", 400, "SUBSCRIPTION_NOT_SUPPORTED"],
    ["subscription { nothing }", 400, "SUBSCRIPTION_NOT_SUPPORTED"],
    ["{ motto", 400, "GRAPHQL_PARSE_FAILED"],
    ["{ ... @defer { motto } }", 400, "GRAPHQL_VALIDATION_FAILED"],
    ["query A { motto } query B { motto }", 400, "OPERATION_RESOLUTION_FAILURE"],
    ["query($id: ID!) { invoice(id: $id) { id } }", 400, "BAD_USER_INPUT"],
    [`{ motto }${" ".repeat(20_000)}`, 413, "LIMIT_EXCEEDED"],
    [`{ users { ${"invoices { owner { ".repeat(7)} id ${"} }".repeat(7)} } }`, 400, "LIMIT_EXCEEDED"],
    ["{ invoices(first: 100000) { id } }", 400, "LIMIT_EXCEEDED"],
    [`{ users { ...F0 } } ${doubling.join(" ")} fragment F30 on User { id }`, 400, "LIMIT_EXCEEDED"],
    [`{ ${Array.from({ length: 600 }, (_, i) => `a${i}:__schema{types{name}}`).join(" ")} }`, 400, "LIMIT_EXCEEDED"],
  ])("is refused before anything is sent: %#", async (query, status, code) => {
    expect(await firm.ask("ana", query)).toMatchObject({ status, faults: [code] });
    expect([...firm.billing.requests, ...firm.staff.requests]).toEqual([]);
  });

  it("may introspect, and sees nothing of composition", async () => {
    const { data, text } = await firm.ask("ben", getIntrospectionQuery());
    expect(data.__schema.types.map(({ name }) => name)).toEqual(expect.arrayContaining(["Invoice", "LocumUser"]));
    expect(text).not.toMatch(/join__|link__|_locum_|_entities|policy__/);
  });

  it("may have nothing left to fetch", async () => {
    expect((await firm.ask(null, "{ motto @skip(if: true) }")).data).toEqual({});
    expect((await firm.ask(null, "mutation { __typename }")).data).toEqual({ __typename: "Mutation" });
  });
});
