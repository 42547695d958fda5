import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { DENIED, startFirm } from "./firm.js";

let firm;
beforeAll(async () => (firm = await startFirm()) && undefined);
beforeEach(() => firm.forget());
afterAll(() => firm.close());

const denied = (...paths: string[]) => paths.map((path) => `${path} ${DENIED}`);

describe("directives on the caller", () => {
  it("joins subgraphs, and sends no denied field", async () => {
    const { data, faults, errors } = await firm.ask("ana", "{ invoice(id: 2) { title owner { name salary } } }");
    expect(data).toEqual({ invoice: { title: "eu-two", owner: { name: "ben", salary: null } } });
    expect(faults).toEqual(denied("invoice.owner.salary"));
    expect(errors[0].locations).toEqual([{ line: 1, column: 39 }]);
    expect(firm.staff.fields()).toEqual(["_entities", "name"]);
  });

  it.each([
    [null, ["motto"]],
    ["off", ["motto"]],
    ["ben", ["motto", "member"]],
    ["cai", ["motto", "member", "either"]],
    ["hal", ["motto", "member", "either"]],
    [{ authorization: "Bearer operator" }, ["motto", "member"]],
  ])("gives %j only %j", async (who, allowed) => {
    const { data } = await firm.ask(who, "{ motto member either both scoped typo }");
    expect(Object.keys(data).filter((key) => data[key] !== null)).toEqual(allowed);
    expect(firm.billing.fields()).toEqual(allowed);
  });

  it("logs a permission that does not exist", async () => {
    await firm.ask("hal", "{ typo }");
    expect(firm.lines.filter((line) => line.includes('"permission":"raed"'))).toHaveLength(1);
  });

  it("guards every field of a guarded scalar or enum", async () => {
    const { data } = await firm.ask(null, "{ users { iban level } }");
    expect(data.users[0]).toEqual({ iban: null, level: null });
    expect(firm.staff.fields()).toEqual(["users", "__typename"]);
    expect((await firm.ask("hal", "{ users { iban level } }")).data.users[0]).toEqual({ iban: "DE1", level: "HIGH" });
  });

  it("finds a denied field in nested and reused fragments, and under aliases", async () => {
    const query = `{ a: users { ...A } b: users { ... { ...B } ...A } }
      fragment A on User { ...B name } fragment B on User { ... on User { name2: salary } }`;
    const { data, faults } = await firm.ask("ana", query);
    expect([data.a[0], data.b[0]]).toEqual(Array(2).fill({ name2: null, name: "ben" }));
    expect(faults).toHaveLength(6);
    expect(firm.staff.fields()).not.toContain("salary");
  });

  it("follows @skip and @include, with variables and their defaults", async () => {
    const query = "query($on: Boolean = true) { motto either @include(if: $on) ... @skip(if: $on) { both } }";
    expect((await firm.ask("ben", query)).faults).toEqual(denied("either"));
    expect((await firm.ask("ben", query, { on: false })).faults).toEqual(denied("both"));
    expect(firm.billing.fields()).toEqual(["motto"]);
  });

  it("keeps callers apart who send the same text", async () => {
    const salary = async (who) => (await firm.ask(who, "{ users { salary } }")).data.users[0].salary;
    expect([await salary("hal"), await salary("ben"), await salary("hal")]).toEqual([900, null, 900]);
  });

  it("has no _entities and no _service", async () => {
    const entities = `{ _entities(representations: [{ __typename: "User", id: "ana" }]) { ... on User { salary } } }`;
    for (const query of [entities, "{ _service { sdl } }", "{ _locum_entity0 { id } }"]) {
      expect((await firm.ask("ben", query)).faults[0]).toBe("GRAPHQL_VALIDATION_FAILED");
    }
    expect(firm.staff.requests).toEqual([]);
  });
});

describe("@authorize on objects", () => {
  it("drops denied objects from lists, and returns nothing that only the template needed", async () => {
    const { data, faults } = await firm.ask("ana", "{ invoices { title } pages { id } }");
    expect(data).toEqual({
      invoices: [{ title: "eu-two" }, { title: "eu-four" }],
      pages: [[{ id: "2" }], null, [null, { id: "4" }]],
    });
    expect(faults).toEqual([]);
  });

  it("makes one that is in no list null, even if only its type is asked for", async () => {
    const { data, faults } = await firm.ask("ana", "{ invoice(id: 1) { __typename } }");
    expect([data, faults]).toEqual([{ invoice: null }, denied("invoice")]);
  });

  it("asks for nothing of them for an anonymous caller", async () => {
    const { data } = await firm.ask(null, "{ invoices { title } documents { title } users { notes } }");
    expect(data).toMatchObject({ invoices: [], documents: [{ title: "memo" }] });
    expect(firm.billing.requests[0].query).not.toMatch(/Invoice|invoices\{title/);
    expect(firm.staff.fields()).not.toContain("notes");
  });

  it("decides through interfaces and unions", async () => {
    const query = "{ documents { title } search { __typename ... on Document { id } ... on Vault { code } } }";
    expect((await firm.ask("ana", query)).data).toEqual({
      documents: [{ title: "memo" }, { title: "eu-two" }],
      search: [
        { __typename: "Invoice", id: "2" },
        { __typename: "Memo", id: "m" },
      ],
    });
    expect(firm.billing.fields()).not.toContain("code");
  });

  it.each(["id", "_locum_4User_id", "_locum_a0", "__typename", "__proto__", "constructor"])(
    "is not misled by the alias %s",
    async (alias) => {
      // Ben's name is "ana", and hal may read the notes of ana alone.
      const { text } = await firm.ask("hal", `{ users { ${alias}: name notes summary } }`);
      expect(text).toContain(
        `[{"${alias}":"ben","notes":"ana-notes","summary":"about ana-notes"},{"${alias}":"ana","notes":null,"summary":null},`,
      );
      expect(firm.billing.requests[0].variables.representations.map(({ id }) => id)).toContain("ana");
    },
  );

  it("is not misled by an alias of a template's field", async () => {
    const { data } = await firm.ask("ana", "{ invoices { region: title id: amount } }");
    expect(data.invoices.map(({ id }) => id)).toEqual([20, 4000]);
  });

  it("resolves a @requires that leads back to the subgraph which a join came from", async () => {
    const { data, faults } = await firm.ask("dot", "{ users { summary invoices { owner { s: summary name } } } }");
    expect(data.users.slice(0, 2)).toEqual([
      { summary: "about ana-notes", invoices: [{ owner: { s: "about ana-notes", name: "ben" } }] },
      { summary: null, invoices: [{ owner: { s: null, name: "ana" } }] },
    ]);
    expect(faults).toHaveLength(4);
  });

  it("guards a field by what it @requires", async () => {
    const { text, faults } = await firm.ask("ben", "{ users { summary bonus } }");
    expect(text).not.toContain("-notes");
    expect(faults).toHaveLength(6);
    expect(firm.staff.fields()).not.toContain("salary");
  });
});

describe("@authorize on arguments", () => {
  it("reads variables, their defaults, and the schema's", async () => {
    const query = `query($a: String = "eu", $b: String) { a: report(region: $a) b: report(region: $b) c: report }`;
    expect((await firm.ask("ana", query)).data).toEqual({ a: "report of eu", b: null, c: null });
    expect((await firm.ask("ana", query, { a: "us", b: "eu" })).data).toEqual({ a: null, b: "report of eu", c: null });
    expect(JSON.stringify(firm.billing.requests.map(({ variables }) => variables))).not.toContain("us");
  });

  it.each([null, "", ".", "..", "eu/x", "eu\n"])(
    "denies the segment %j to someone who may read everything",
    async (region) => {
      expect((await firm.ask("cai", "query($region: String) { report(region: $region) }", { region })).faults).toEqual(
        denied("report"),
      );
      expect(firm.billing.requests).toEqual([]);
    },
  );

  it.each([
    ["eu/a/b", "file eu/a/b"],
    ["eu/../us", null],
    ["eu//a", null],
    ["europe/a", null],
  ])("takes %s as a whole path", async (path, file) => {
    expect((await firm.ask("ana", "query($input: Where!) { file(input: $input) }", { input: { path } })).data).toEqual({
      file,
    });
  });
});

describe("mutations", () => {
  it("decides on the entity as it is stored, and runs only what is allowed", async () => {
    const fields = [1, 2, 3, 4, 5].map((id) => `i${id}: approve(id: ${id}) { owner { name } }`).join(" ");
    const { data, faults } = await firm.ask("ana", `mutation { ${fields} payAll }`);
    expect(data.i2).toEqual({ owner: { name: "ben" } });
    expect(faults).toEqual(denied("i1", "i3", "i4", "i5", "payAll"));
    expect(firm.ran).toEqual(["approve 2"]);
  });

  it("decides each field on what the one before it did", async () => {
    const { faults } = await firm.ask("ana", "mutation { setAmount(id: 2, amount: 5000) approve(id: 2) { id } }");
    expect([faults, firm.ran]).toEqual([denied("approve"), []]);
  });

  it("stops at a denied field that may not be null", async () => {
    const { data } = await firm.ask("ana", "mutation { strict approve(id: 2) { id } }");
    expect([data, firm.billing.requests]).toEqual([null, []]);
  });

  it("denies when the entity cannot be fetched", async () => {
    firm.billing.instead = (response) => response.writeHead(500).end();
    expect((await firm.ask("ana", "mutation { approve(id: 2) { id } }")).faults).toEqual(denied("approve"));
    expect(firm.billing.fields()).not.toContain("approve");
  });
});

describe("a subgraph's errors", () => {
  it("are told for allowed objects only, at the client's paths", async () => {
    const { errors } = await firm.ask("ana", "{ all: invoices { mark: stamp } }");
    expect(errors.map(({ path, message }) => [path, message])).toEqual([
      [["all", 0, "mark"], "eu-two is faulty"],
      [["all", 1, "mark"], "eu-four is faulty"],
    ]);
  });

  it.each([
    ["{ invoices { check } }", { invoices: null }],
    ["{ invoice(id: 1) { check } }", { invoice: null }],
    ["{ pages { check } }", { pages: [[], null, [null]] }],
    ["{ users { invoices { check } } }", { users: Array(3).fill({ invoices: [] }) }],
  ])("say nothing of an object that they took with them: %s", async (query, expected) => {
    const { data, text, errors } = await firm.ask("ben", query);
    expect(data).toEqual(expected);
    expect(errors[0].extensions.code).toBe("SUBGRAPH_FAILED");
    expect(text).not.toContain("faulty");
  });

  it("are withheld if they have no path and anything could be denied", async () => {
    firm.billing.instead = (response) => response.end(JSON.stringify({ errors: [{ message: "us-one broke" }] }));
    expect((await firm.ask("ana", "{ invoices { id } }")).text).not.toContain("us-one");
    expect((await firm.ask("ana", "{ motto }")).errors).toMatchObject([{ message: "us-one broke", path: ["motto"] }]);
  });
});

describe("Locum's own subgraph", () => {
  it("joins the others", async () => {
    const { data } = await firm.ask("hal", `{ locumMe { id } }`);
    expect(data).toEqual({ locumMe: { id: "hal" } });
    const joined = await firm.ask("cai", `{ invoice(id: 1) { owner { email can(permission: "read") } } }`);
    expect(joined.data.invoice.owner).toEqual({ email: "cai@example.com", can: true });
  });

  it("keeps its own read rules", async () => {
    const { faults } = await firm.ask("cai", `{ invoice(id: 2) { owner { name can(permission: "read") } } }`);
    expect(faults).toEqual(["invoice.owner.can FORBIDDEN"]);
  });

  it("is closed to anonymous callers, as is introspection", async () => {
    const { data, faults } = await firm.ask(null, `{ __typename locumMe { id } __type(name: "User") { name } }`);
    expect([data, faults]).toEqual([{ __typename: "Query", locumMe: null, __type: null }, denied("locumMe", "__type")]);
    expect((await firm.ask("ben", `{ __type(name: "User") { name } }`)).data).toEqual({ __type: { name: "User" } });
  });
});
