import { composeServices as apollo } from "@apollo/composition";
import { composeServices as guild } from "@theguild/federation-composition";
import { parse, validateSchema } from "graphql";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { buildLocumSchema, buildSubgraphSchema, printSchemaFiles, subgraphSdl } from "../../../src/graphql/index.js";
import { accounts, invoices } from "../../routers/services.js";
import { serveOffice } from "../../support/http.js";
import { codesOf, ROOT } from "../../support/office.js";

let office;
beforeAll(async () => {
  office = await serveOffice({ checksPerBatch: 200, queryCost: 5_000, bodyBytes: 20_000 }, { userType: "Account" });
});
afterAll(() => office.close());

describe.each([
  ["Apollo's", apollo],
  ["The Guild's", guild],
])("%s composer", (_, composer) => {
  function compose(sdls) {
    const services = Object.entries(sdls).map(([name, sdl]) => ({ name, url: `http://${name}`, typeDefs: parse(sdl) }));
    const { errors = [], supergraphSdl } = composer(services);
    expect(errors.map(({ message }) => message)).toEqual([]);
    return supergraphSdl;
  }

  it("takes /graphql as it stands, beside a service that names its entities", async () => {
    const { data } = await office.ask(office.operator, "{ _service { sdl } }");
    expect(printSchemaFiles()["locum.graphql"]).toContain(data._service.sdl);
    const supergraph = compose({ locum: data._service.sdl, invoices: invoices("User", "").sdl });
    for (const type of ["User", "Group", "Role", "Ability", "Permission", "Grant"]) {
      expect(supergraph).toMatch(new RegExp(`(type|interface) ${type}\\s[^{]*@join__type\\(graph: LOCUM, key: "id"`));
    }
  });

  it.each(["User", "Account"])(
    "takes /subgraph beside services with their own %s, Role, me and PageInfo",
    (userType) => {
      const supergraph = compose({
        locum: subgraphSdl({ userType }),
        accounts: accounts(userType).sdl,
        invoices: invoices(userType).sdl,
      });
      expect(supergraph).toContain("locumDelegate(");
    },
  );
});

describe("/subgraph", () => {
  const schema = buildSubgraphSchema();

  it("has no name that could clash, but the user entity's", () => {
    const types = Object.keys(schema.getTypeMap()).filter((name) => !/^(Locum|_|link__|federation__)/.test(name));
    expect(types.sort()).toEqual(["Boolean", "Float", "ID", "Int", "Mutation", "Query", "String", "User"]);
    const rootFields = (of) =>
      [of.getQueryType(), of.getMutationType()].flatMap((type) => Object.keys(type.getFields()));
    expect(rootFields(schema).filter((name) => !/^locum[A-Z]/.test(name))).toEqual(["_entities", "_service"]);
    expect(rootFields(schema)).toHaveLength(rootFields(buildLocumSchema()).length);
    expect(Object.keys(schema.getType("User").getFields())).toEqual(["id", "can", "locum"]);
    expect(validateSchema(schema)).toEqual([]);
  });

  it.each(["LocumUser", "Query", "ID", "_Any", "my user", ""])("cannot call the user entity %j", (userType) => {
    expect(() => subgraphSdl({ userType })).toThrow(expect.objectContaining({ code: "INVALID" }));
  });

  it("needs a sign-in, and gives the SDL with the user entity that is set", async () => {
    expect((await office.askSubgraph({}, "{ _service { sdl } }")).status).toBe(401);
    const { data } = await office.askSubgraph(await office.keyOf("eve"), "{ _service { sdl } }");
    expect(data._service.sdl).toBe(subgraphSdl({ userType: "Account" }));
  });

  it("writes and reads, with its own names for abstract types and scalars", async () => {
    const { data, errors } = await office.askSubgraph(
      await office.keyOf("ana"),
      `mutation ($input: LocumDelegateInput!) { locumDelegate(input: $input, dryRun: true) {
        created { __typename state holder { __typename } periods { until } ... on LocumDelegation { mode } } } }`,
      { input: { to: [{ user: "eve" }], roles: ["clerk"], validity: { until: "2030-01-08T10:00:00+01:00" } } },
    );
    expect(errors).toBeUndefined();
    expect(data.locumDelegate.created).toEqual([
      {
        __typename: "LocumDelegation",
        state: "ACTIVE",
        holder: { __typename: "LocumUser" },
        periods: [{ until: expect.stringMatching(/^2030-01-08T09:00:00/) }],
        mode: "GRANT",
      },
    ]);
  });

  it("does not take a query that only /graphql has found valid", async () => {
    expect((await office.ask(office.operator, "{ revision }")).status).toBe(200);
    expect(codesOf(await office.askSubgraph(office.operator, "{ revision }"))).toEqual(["GRAPHQL_VALIDATION_FAILED"]);
  });

  it("has the same costs and body limits", async () => {
    expect(codesOf(await office.askSubgraph(office.operator, "{ locumPolicy }"))).toEqual(["LIMIT_EXCEEDED"]);
    const checks = "query ($all: [LocumCheckInput!]!) { locumCheckAll(inputs: $all) { allowed } }";
    const all = Array(201).fill({ user: "ana", permission: "read" });
    expect(codesOf(await office.askSubgraph(office.operator, checks, { all }))).toEqual(["LIMIT_EXCEEDED"]);
    const apply = "mutation ($d: LocumJSON!) { locumApplyPolicy(input: { document: $d }, dryRun: true) { ok } }";
    const d = { users: { big: { attrs: { text: "x".repeat(30_000) } } } };
    expect((await office.askSubgraph(office.operator, apply, { d })).data.locumApplyPolicy.ok).toBe(true);
  });
});

describe("_entities", () => {
  const query = (selection) => `query ($all: [_Any!]!) { _entities(representations: $all) { ${selection} } }`;
  const named = (...pairs) => ({ all: pairs.map(([__typename, id]) => ({ __typename, id })) });
  const faultsOf = ({ errors = [] }) =>
    errors.map(({ path, extensions }) => `${path.join(".")} ${extensions.code}`).sort();

  it.each([
    ["ask", ""],
    ["askSubgraph", "Locum"],
  ])("finds each kind, in the order asked (%s)", async (ask, prefix) => {
    const things = [
      ["User", "ana"],
      ["Group", "finance"],
      ["Role", "clerk"],
      ["Ability", "settle"],
      ["Permission", "pay"],
      ["Assignment", ROOT],
      ["Delegation", "to-ben"],
    ].map(([type, id]) => [prefix + type, id]);
    const selection = `__typename ${things.map(([type]) => `... on ${type} { id }`).join(" ")}`;
    const { data } = await office[ask](
      office.operator,
      query(selection),
      named(...things, [`${prefix}Grant`, "to-ben"]),
    );
    expect(data._entities).toEqual(named(...things, things.at(-1)).all);
  });

  it("lets an unknown, forbidden or malformed one blank no other", async () => {
    const { all } = named(
      ["Grant", "to-cy"],
      ["Grant", "to-dee"],
      ["Grant", "none"],
      ["Assignment", "to-cy"],
      ["User", "__proto__"],
      ["User", "ana"],
      ["User", "cy"],
      ["constructor", "x"],
      ["User", null],
      ["Grant", "\ud800"],
    );
    const answer = await office.ask(await office.keyOf("cy"), query("... on Grant { id } ... on User { disabled }"), {
      all: [...all, "text"],
    });
    expect(answer.data._entities).toEqual([
      { id: "to-cy" },
      ...Array(5).fill(null),
      { disabled: false },
      ...Array(4).fill(null),
    ]);
    expect(faultsOf(answer)).toEqual([
      "_entities.1 FORBIDDEN",
      "_entities.10 INVALID",
      "_entities.5.disabled FORBIDDEN",
      "_entities.7 INVALID",
      "_entities.8 INVALID",
    ]);
  });

  it("keeps the shared user standing when Locum does not know them, or may not say", async () => {
    const asked = [
      query('... on Account { id can(permission: "approve") locum { name } }'),
      named(["Account", "ben"], ["Account", "visitor"]),
    ];
    const [ben, visitor] = [
      { id: "ben", can: true, locum: { name: "Ben Ödegaard" } },
      { id: "visitor", can: false, locum: null },
    ];
    expect((await office.askSubgraph(await office.keyOf("has-check"), ...asked)).data._entities).toEqual([
      ben,
      visitor,
    ]);
    const answer = await office.askSubgraph(await office.keyOf("ben"), ...asked);
    expect(answer.data._entities).toEqual([ben, { ...visitor, can: null }]);
    expect(faultsOf(answer)).toEqual(["_entities.1.can FORBIDDEN"]);
  });

  it("counts each entity towards the batch and the cost, before any is read", async () => {
    const ask = (count, selection) =>
      office.ask(office.operator, query(selection), named(...Array(count).fill(["User", "ana"])));
    const grants = "... on User { grants { nodes { id } } }";
    expect((await ask(200, "__typename")).data._entities).toHaveLength(200);
    expect((await ask(201, "__typename")).errors[0].message).toMatch(/200 entities/);
    expect((await ask(10, grants)).errors).toBeUndefined();
    expect((await ask(200, grants)).errors[0].message).toMatch(/cost limit/);
  });
});

it("does not repeat the SDL without bound", async () => {
  const many = `{ _service { ${Array.from({ length: 20 }, (_, i) => `s${i}: sdl`).join(" ")} } }`;
  expect(codesOf(await office.ask(office.operator, many))).toEqual(["LIMIT_EXCEEDED"]);
});
