import { ApolloServer } from "@apollo/server";
import { ApolloServerPluginInlineTraceDisabled } from "@apollo/server/plugin/disabled";
import { buildSchema, graphql, GraphQLObjectType, GraphQLSchema, GraphQLString, parse, subscribe } from "graphql";
import { createYoga } from "graphql-yoga";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { protect } from "../../src/gateway/protect/index.js";
import { openLocum } from "../../src/index.js";
import { LINK, subgraphSchema } from "../support/subgraph.js";
import { BILLING, DENIED, firmData, POLICY } from "./firm.js";

let locum;
beforeAll(async () => (locum = await openLocum({ policy: POLICY })) && undefined);
afterAll(() => locum.close());

const faultsOf = (errors = []) => errors.map(({ path, extensions }) => `${path.join(".")} ${extensions.code}`).sort();
const denied = (...paths: string[]) => paths.map((path) => `${path} ${DENIED}`);

function billing() {
  const { root, invoice, ran } = firmData();
  const schema = subgraphSchema(BILLING);
  const resolvers = { ...root, _entities: ({ representations }) => representations.map(invoice) };
  for (const field of [schema.getQueryType(), schema.getMutationType()].flatMap((type) =>
    Object.values(type.getFields()),
  )) {
    const value = resolvers[field.name];
    field.resolve = (_source, given) => (typeof value === "function" ? value(given) : value);
  }
  return {
    ran,
    schema: protect(schema, locum, { caller: (context) => context.caller, entities: { Invoice: invoice } }),
  };
}

const SERVERS = {
  async "Apollo Server"(schema, caller, query) {
    const server = new ApolloServer({ schema, plugins: [ApolloServerPluginInlineTraceDisabled()] });
    const { body } = await server.executeOperation({ query }, { contextValue: { caller } });
    await server.stop();
    return body.singleResult;
  },
  async Yoga(schema, caller, query) {
    const yoga = createYoga({ schema, context: { caller }, logging: false });
    const request = {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ query }),
    };
    // Yoga's `fetch` calls it in process.
    return (await yoga.fetch("http://127.0.0.1/graphql", request)).json();
  },
};

describe.each(Object.entries(SERVERS))("protect in %s", (_name, run) => {
  async function ask(caller, query) {
    const { schema, ran } = billing();
    const { data, errors } = await run(schema, caller, query);
    return { data, faults: faultsOf(errors), ran };
  }

  it.each([
    [undefined, ["motto"]],
    [{ user: null }, ["motto"]],
    [{ user: "off" }, ["motto"]],
    [{ user: "ben", scopes: ["a"] }, ["motto", "member"]],
    [{ user: "hal", scopes: ["a", "b"] }, ["motto", "member", "either", "scoped"]],
    [{ user: "cai", context: { shift: "night" } }, ["motto", "member", "either", "night", "report"]],
    [{ user: "cai", onBehalfOf: "ana" }, ["motto", "member"]],
  ])("gives %j only %j", async (caller, allowed) => {
    const { data, faults } = await ask(caller, "{ motto member either both scoped night report }");
    expect(
      Object.keys(data)
        .filter((key) => data[key] !== null)
        .sort(),
    ).toEqual(allowed.toSorted());
    expect(faults).toHaveLength(7 - allowed.length);
  });

  it("drops denied objects from lists, and makes others null", async () => {
    const query = "{ invoices { region: title } pages { id } search { __typename } invoice(id: 1) { id } }";
    expect(await ask({ user: "ana" }, query)).toMatchObject({
      data: {
        invoices: [{ region: "eu-two" }, { region: "eu-four" }],
        pages: [[{ id: "2" }], null, [null, { id: "4" }]],
        search: [{ __typename: "Invoice" }, { __typename: "Memo" }],
        invoice: null,
      },
      faults: denied("invoice"),
    });
  });

  it("guards _entities, and keeps their positions", async () => {
    const representations = [1, 2].map((id) => `{ __typename: "Invoice", id: "${id}", region: "eu" }`);
    const { data, faults } = await ask(
      { user: "ana" },
      `{ _entities(representations: [${representations}]) { ... on Invoice { title } } }`,
    );
    expect([data, faults]).toEqual([{ _entities: [null, { title: "eu-two" }] }, denied("_entities.0")]);
  });

  it("runs only the mutations that are allowed", async () => {
    const fields = [1, 2, 4, 5].map((id) => `i${id}: approve(id: ${id}) { id }`).join(" ");
    const { faults, ran } = await ask({ user: "ana" }, `mutation { ${fields} payAll }`);
    expect([faults, ran]).toEqual([denied("i1", "i4", "i5", "payAll"), ["approve 2"]]);
  });
});

describe("protect", () => {
  const schemaOf = (sdl: string) => buildSchema(sdl, { assumeValidSDL: true });
  const run = (schema, user, source, rootValue) =>
    graphql({ schema: protect(schema, locum), source, rootValue, contextValue: { user } });

  it("takes the context's user, and reads a template's fields by their resolvers", async () => {
    const schema = schemaOf(`${LINK} type Query { all: [Item] } type Place { region: ID }
      type Item @authorize(permission: "read", resource: "{place.region}/x") { place: Place name: String }`);
    schema.getType("Item").getFields().place.resolve = async ({ name }) =>
      name === "bad" ? Promise.reject(new Error()) : { region: name };
    const all = ["us", "eu", "bad"].map(async (name) => ({ name, place: { region: "eu" } }));
    for (const user of ["ana", { id: "ana" }]) {
      expect(await run(schema, user, "{ all { name } }", { all })).toEqual({ data: { all: [{ name: "eu" }] } });
    }
  });

  it("finds a renamed directive, one on an interface, and one given in code", async () => {
    const written = schemaOf(`
      extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: [{ name: "@policy", as: "@can" }])
      type Query { one: One } interface Thing { a: String @can(policies: [["pay"]]) } type One implements Thing { a: String }`);
    const a = { type: GraphQLString, extensions: { directives: { policy: { policies: [["pay"]] } } } };
    const one = { type: new GraphQLObjectType({ name: "One", fields: { a } }) };
    for (const schema of [
      written,
      new GraphQLSchema({ query: new GraphQLObjectType({ name: "Query", fields: { one } }) }),
    ]) {
      const answerTo = async (user) => (await run(schema, user, "{ one { a } }", { one: { a: "secret" } })).data.one.a;
      expect([await answerTo("ben"), await answerTo("hal")]).toEqual([null, "secret"]);
    }
  });

  it("decides a subscription when it starts, and again for each event", async () => {
    const schema = protect(
      schemaOf(`type Query { a: ID } type Subscription { tick: ID @policy(policies: [["read"]]) }`),
      locum,
    );
    async function* tick() {
      for (;;) yield { tick: "tick" };
    }
    const start = () =>
      subscribe({
        schema,
        document: parse("subscription { tick }"),
        rootValue: { tick },
        contextValue: { user: "ben" },
      });
    expect(faultsOf((await start()).errors)).toEqual(denied("tick"));
    const { created } = await locum.as("cai").delegate({ to: [{ user: "ben" }], roles: ["clerk"] });
    const events = await start();
    expect((await events.next()).value).toEqual({ data: { tick: "tick" } });
    await locum.as("cai").revoke({ id: created[0].id });
    expect(faultsOf((await events.next()).value.errors)).toEqual(denied("tick"));
  });

  it("refuses what it could not enforce", () => {
    expect(() => protect(subgraphSchema(BILLING), locum)).toThrow("needs entities.Invoice");
    expect(() => protect(schemaOf("type Query { a: ID @policy(policies: []) }"), locum)).toThrow("@policy on Query.a");
    expect(() => protect(schemaOf("type Query { a: ID }"), locum, { user: () => "ana" })).toThrow("not user");
    expect(() => protect(schemaOf("type Query { a: ID }"), Promise.resolve(locum))).toThrow("await openLocum()");
  });
});
