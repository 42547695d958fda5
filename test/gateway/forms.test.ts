import { afterEach, expect, it } from "vitest";
import { composeSupergraph } from "../../src/gateway/supergraph/supergraph.js";
import { LINK, startSubgraph } from "../support/subgraph.js";
import { DENIED, startGateway } from "./firm.js";

const opened = [];
afterEach(async () => {
  for (const each of opened.splice(0).reverse()) await each.close();
});

async function serve(...given: [sdl: string, root?: object, entities?: object][]) {
  const subgraphs = await Promise.all(given.map((each) => startSubgraph(...each)));
  opened.push(...subgraphs);
  const gateway = await startGateway({ subgraphs: subgraphs.map(({ url }, index) => ({ name: `s${index}`, url })) });
  opened.push(gateway);
  return { ask: gateway.ask, sent: () => subgraphs.flatMap((each) => each.fields()) };
}

const PAY = '@policy(policies: [["pay"]])';
const renamed = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: [{ name: "@policy", as: "@authorize" }])`;
const thing = (onType: string, onField = "") =>
  `type Query { a: Item } interface Thing ${onType} { secret: ID ${onField} } type Item implements Thing { secret: ID }`;
const item = (onType: string, onField = "") => `type Query { a: Item } type Item ${onType} { secret: ID ${onField} }`;

it.each([
  ["Federation 2.10", LINK.replace("v2.9", "v2.10") + item("", PAY)],
  ["Federation 2.12", LINK.replace("v2.9", "v2.12") + item("", PAY)],
  ["@policy on an interface", LINK + thing(PAY)],
  ["@policy on an interface's field", LINK + thing("", PAY)],
  ["a flat list, which GraphQL reads as lists of one", LINK + item("", '@policy(policies: ["audit", "pay"])')],
  ["@policy imported as @authorize", renamed + item("", '@authorize(policies: [["pay"]])')],
  ["@authorize with no resource, on a field", LINK + item("", '@authorize(permission: "pay")')],
  ["@authorize with a fixed resource, on a type", LINK + item('@authorize(permission: "pay", resource: "books")')],
])("enforces %s before the fetch", async (_, sdl) => {
  const { ask, sent } = await serve([sdl, { a: { secret: "shh" } }]);
  const { text, errors } = await ask("ben", "{ a { secret } }");
  expect(text).not.toContain("shh");
  expect(errors.map(({ extensions }) => extensions.code)).toEqual([DENIED]);
  expect(sent()).not.toContain("secret");
  expect((await ask("hal", "{ a { secret } }")).data).toEqual({ a: { secret: "shh" } });
});

it("passes a @policy on to the field that requires it", async () => {
  const { ask, sent } = await serve(
    [
      `${LINK} type Query { a: Item } type Item @key(fields: "id") { id: ID! pay: Int ${PAY} }`,
      { a: { id: 1, pay: 2 } },
    ],
    [
      `${LINK} type Item @key(fields: "id") { id: ID! pay: Int @external twice: Int @requires(fields: "pay") }`,
      {},
      { Item: ({ pay }) => ({ twice: 2 * pay }) },
    ],
  );
  expect((await ask("ben", "{ a { twice } }")).faults).toEqual([`a.twice ${DENIED}`]);
  expect(sent()).not.toContain("pay");
  expect((await ask("hal", "{ a { twice } }")).data).toEqual({ a: { twice: 4 } });
});

it("serves and guards a Query below the root, across subgraphs", async () => {
  const ran = [];
  const query = { near: "near" };
  const { ask } = await serve(
    [
      `${LINK} type Query { near: ID again: Query } type Mutation { act: Done } type Done { query: Query }`,
      { ...query, again: query, act: () => (ran.push("act"), { query }) },
    ],
    [
      `${LINK} type Query { far(id: ID): ID @authorize(permission: "read", resource: "{id}") }`,
      { far: ({ id }) => (ran.push(id), id) },
    ],
  );
  const fields = '{ near eu: far(id: "eu") us: far(id: "us") }';
  const expected = { near: "near", eu: "eu", us: null };
  expect((await ask("ana", `{ again ${fields} }`)).data).toEqual({ again: expected });
  expect((await ask("ana", `mutation { act { query ${fields} } }`)).data).toEqual({ act: { query: expected } });
  expect(ran).toEqual(["eu", "act", "eu"]);
});

it("does not start with a key that takes nothing from the arguments", () => {
  const sdl = `${LINK} type Query { a(id: ID): ID @authorize(permission: "read", entity: "Item", key: "id") }
    type Item @key(fields: "id") @authorize(permission: "read", resource: "{id}") { id: ID! }`;
  expect(() => composeSupergraph([{ name: "a", url: "http://127.0.0.1/", sdl }])).toThrow("nothing from the arguments");
});
