import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { composeServices } from "@theguild/federation-composition";
import { parse } from "graphql";
import { afterEach, describe, expect, it, vi } from "vitest";
import { composeSupergraph } from "../../src/gateway/supergraph/supergraph.js";
import { LINK, startSubgraph } from "../support/subgraph.js";
import { DENIED, startGateway } from "./firm.js";

const opened = [];
afterEach(async () => {
  for (const each of opened.splice(0).reverse()) await each.close();
});
const closing = <Thing>(thing: Thing) => (opened.push(thing), thing);
const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 20 });

async function serve(...given: [sdl: string, root?: object, entities?: object][]) {
  const subgraphs = await Promise.all(given.map(async (each) => closing(await startSubgraph(...each))));
  const named = subgraphs.map(({ url }, index) => ({ name: `s${index}`, url }));
  return { subgraphs, ...closing(await startGateway({ subgraphs: named }, { pollInterval: 50 })) };
}

describe("a directive that cannot be enforced stops the start", () => {
  const item = (directive: string) =>
    `type Query { a: Item } type Item @key(fields: "id") ${directive} { id: ID! tags: [ID] next: Item }`;
  const entity = `${item('@authorize(permission: "read", resource: "{id}")')} type Mutation`;
  it.each([
    ["type Query { a: ID @policy(policies: []) }", "no empty list"],
    ['type Query { a: ID @policy(policies: [["pay"], []]) }', "no empty list"],
    ["type Query { a: ID @requiresScopes(scopes: [[]]) }", "no empty list"],
    ['type Query { a: ID @authorize(resource: "x") }', "needs a permission"],
    [
      'type Query { a(id: ID): ID @authorize(permission: "read", resource: "{id}", attrs: "id") }',
      "only from the client",
    ],
    ['type Query { a(id: ID): ID @authorize(permission: "read", resource: "{di}") }', "argument di"],
    ['type Query { a(id: ID @authorize(permission: "read")): ID }', "cannot be enforced there"],
    ['type Query @authorize(permission: "read") { a: ID }', "root type"],
    [item('@authorize(permission: "read", resource: "{region}")'), "region, which Item does not have"],
    [item('@authorize(permission: "read", attrs: "id amount")'), "amount, which Item does not have"],
    [item('@authorize(permission: "read", attrs: "next")'), "is an object"],
    [item('@authorize(permission: "read", resource: "{tags}")'), "is a list"],
    [item('@authorize(permission: "read", resource: "{id")'), "has a brace"],
    [item('@authorize(permission: "read", resource: "/{id}")'), "segment that is empty"],
    [`${entity} { b(id: ID): ID @authorize(permission: "read", entity: "Item") }`, "entity and key together"],
    [`${entity} { b(id: ID): ID @authorize(permission: "read", entity: "Itme", key: "{id}") }`, "no object type"],
    [
      `${item("")} type Mutation { b(id: ID): ID @authorize(permission: "read", entity: "Item", key: "{id}") }`,
      "no @authorize of its own",
    ],
    ["type Query { _locum_a0: ID }", "keeps for itself"],
  ])("%s", (sdl, message) => {
    expect(() => composeSupergraph([{ name: "a", url: "http://127.0.0.1/", sdl: LINK + sdl }])).toThrow(message);
  });

  it("and so does a subgraph that has no schema to give", async () => {
    const subgraph = closing(await startSubgraph("type Query { a: ID }"));
    await subgraph.close();
    await expect(startGateway({ subgraphs: [{ name: "gone", url: subgraph.url }] })).rejects.toThrow(
      "schema of the subgraph gone",
    );
  });
});

describe("when the gateway composes", () => {
  it("finds renamed directives, under a renamed root, and needs those of every subgraph", async () => {
    const link = (more: string) => `extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", ${more})`;
    const root = { a: "a", b: "b", c: "c" };
    const { ask, subgraphs } = await serve(
      [
        `${link('import: ["@shareable", { name: "@policy", as: "@can" }]')} schema { query: Root }
         type Root { a: ID @can(policies: [["pay"]]) c: ID @shareable @can(policies: [["pay"]]) }`,
        root,
      ],
      [
        `${link('import: ["@shareable"]')} type Query { b: ID @federation__policy(policies: [["read"]]) c: ID @shareable @federation__policy(policies: [["read"]]) }`,
        root,
      ],
    );
    expect((await ask("hal", "{ a b c }")).data).toEqual({ a: "a", b: null, c: null });
    expect((await ask("cai", "{ a b c }")).data).toEqual({ a: null, b: "b", c: null });
    expect(subgraphs.map((each) => each.fields())).toEqual([["a"], ["b"]]);
  });

  it("holds an interface to what implements it, and the other way round", async () => {
    const [open, shut] = ["Open", "Shut"].map((__typename) => ({ __typename, id: "us", a: "a", b: "b" }));
    const { ask, subgraphs } = await serve([
      `${LINK} type Query { all: [Thing] open: Open }
       interface Thing { id: ID a: ID b: ID @authorize(permission: "read", resource: "{id}") }
       type Open implements Thing { id: ID a: ID b: ID }
       type Shut implements Thing { id: ID a: ID @policy(policies: [["pay"]]) b: ID }`,
      { all: [open, shut], open },
    ]);
    expect((await ask("ana", "{ all { a ... on Open { b } } }")).data.all).toEqual([{ a: null, b: null }, { a: null }]);
    expect(subgraphs[0].fields()).not.toContain("a");
    expect((await ask("cai", "{ open { ... on Thing { a b } } }")).data.open).toEqual({ a: "a", b: "b" });
  });

  it("reads an entity with a compound key across subgraphs, from fields that clients cannot see", async () => {
    const ran = [];
    const { ask } = await serve(
      [
        `${LINK} type Query { a: ID } type Bill @key(fields: "year no") { year: Int! no: ID! }
         type Mutation { sign(input: Sign!): Int @authorize(permission: "approve", entity: "Bill", key: "{input.no}/{input.year}") }
         input Sign { year: Int no: ID }`,
        { sign: ({ input }) => ran.push(input.no) },
        { Bill: (key) => key },
      ],
      [
        `${LINK} type Bill @key(fields: "year no") @authorize(permission: "read", resource: "{path*}", attrs: "amount") {
          year: Int! no: ID! path: ID @inaccessible amount: Int @external twice: Int @requires(fields: "amount") }`,
        {},
        { Bill: ({ year, no }) => ({ year, no, path: `${year === 2030 ? "eu" : "us"}/bills/${no}` }) },
      ],
      [
        `${LINK} type Bill @key(fields: "year no") { year: Int! no: ID! amount: Int }`,
        {},
        { Bill: (key) => ({ ...key, amount: Number(key.no) }) },
      ],
    );
    const sign = (year, no) => `s${year}${no}: sign(input: { year: ${year}, no: ${no} })`;
    await ask("ana", `mutation { ${sign(2030, 5)} ${sign(2030, 5000)} ${sign(2031, 6)} }`);
    expect(ran).toEqual(["5"]);
    expect((await ask("ana", `{ __type(name: "Bill") { fields { name } } }`)).text).not.toContain("path");
  });

  it("guards what an @interfaceObject adds", async () => {
    const all = ["eu", "us"].map((id) => ({ __typename: "Book", id }));
    const { ask } = await serve(
      [
        `${LINK} type Query { all: [Work] } interface Work @key(fields: "id") { id: ID! } type Book implements Work @key(fields: "id") { id: ID! }`,
        { all },
      ],
      [
        `${LINK} type Work @interfaceObject @key(fields: "id") { id: ID! sales: ID @authorize(permission: "read", resource: "{id}") }`,
        {},
        { Work: ({ id }) => ({ id, sales: `${id}-sales` }) },
      ],
    );
    for (const set of ["sales", "... on Book { sales }"]) {
      expect((await ask("ana", `{ all { __typename ${set} } }`)).data.all).toEqual([
        { __typename: "Book", sales: "eu-sales" },
        { __typename: "Book", sales: null },
      ]);
    }
  });

  it("takes up a new schema, and keeps the old one while the new does not compose", async () => {
    const { ask, subgraphs, lines } = await serve(
      [`${LINK} type Query { a: ID }`, { a: "a" }],
      [`${LINK} type Query { b: ID }`],
    );
    subgraphs[0].sdl = `${LINK} type Query { a: ID b: Int }`;
    await eventually(() => expect(lines.join()).toContain("do not compose"));
    expect((await ask(null, "{ a }")).data).toEqual({ a: "a" });
    // Even while another is down.
    await subgraphs[1].close();
    subgraphs[0].sdl = `${LINK} type Query { a: ID @authenticated }`;
    await eventually(async () => expect((await ask(null, "{ a }")).faults).toEqual([`a ${DENIED}`]));
  });
});

describe("a supergraph that was composed elsewhere", () => {
  const SDL = `${LINK} type Query { a: ID @policy(policies: [["pay"]]) open: Open things: [Thing] user: User }
    interface Thing { id: ID } type Open implements Thing { id: ID } type Shut implements Thing @policy(policies: [["pay"]]) { id: ID }
    type User @key(fields: "id") { id: ID! salary: Int }`;
  const BONUS = `${LINK} type User @key(fields: "id") { id: ID! salary: Int @external bonus: Int @requires(fields: "salary") }`;

  async function serveFile(edit = (sdl: string) => sdl, needsAuthorize = false) {
    const main = closing(
      await startSubgraph(SDL, { a: "a", open: { id: "o" }, things: [], user: { id: "eu", salary: 10 } }),
    );
    const bonus = closing(await startSubgraph(BONUS, {}, { User: ({ salary }) => ({ bonus: salary }) }));
    const { supergraphSdl: sdl } = composeServices(
      Object.entries({ main, bonus }).map(([name, each]) => ({ name, url: each.url, typeDefs: parse(each.sdl) })),
    );
    const folder = mkdtempSync(join(tmpdir(), "locum-supergraph-"));
    closing({ close: () => rmSync(folder, { recursive: true }) });
    const file = join(folder, "supergraph.graphql");
    writeFileSync(file, edit(sdl));
    return { main, file, sdl, ...closing(await startGateway({ file, needsAuthorize }, { pollInterval: 50 })) };
  }

  it("needs @authorize, or word that there is none", async () => {
    await expect(serveFile(undefined, true)).rejects.toThrow("--no-authorize");
    const linked = '@link(url: "https://locum.example/authorize/v1.0", import: [{ name: "@authorize", as: "@may" }])';
    const { ask } = await serveFile(
      (sdl) =>
        `${sdl.replace("schema ", `schema ${linked} `).replace("salary: Int", '$& @may(permission: "read", resource: "{id}")')}
        directive @may(permission: String!, resource: String) on OBJECT | FIELD_DEFINITION`,
      true,
    );
    expect((await ask("ana", "{ user { salary bonus } }")).data.user).toEqual({ salary: 10, bonus: 10 });
    expect((await ask("ben", "{ user { salary bonus } }")).data.user).toEqual({ salary: null, bonus: null });
  });

  it.each([
    ["as: ", (sdl) => sdl.replaceAll("@policy", "@can").replace('policy/v0.1"', '$&, as: "can"')],
    [
      "import:",
      (sdl) =>
        sdl.replaceAll("@policy", "@can").replace('policy/v0.1"', '$&, import: [{ name: "@policy", as: "@can" }]'),
    ],
    ["a flat list", (sdl) => sdl.replaceAll('[["pay"]]', '["audit", "pay"]')],
  ])("is enforced with %s", async (_how, edit) => {
    const { ask, main } = await serveFile(edit);
    expect((await ask("ben", "{ a things { id } open { id } }")).data).toEqual({
      a: null,
      things: null,
      open: { id: "o" },
    });
    expect(main.fields()).toEqual(["open", "id"]);
    expect((await ask("hal", "{ a }")).data).toEqual({ a: "a" });
  });

  it("is no more open for what an older composer let through", async () => {
    const policy = '@policy(policies: [["read"]])';
    const { ask, main } = await serveFile((sdl) =>
      sdl.replace(/interface Thing[^{]*{\s*id: ID/, `$& ${policy}`).replace("salary: Int", `$& ${policy}`),
    );
    expect((await ask("hal", "{ open { id } user { bonus } }")).data).toEqual({
      open: { id: null },
      user: { bonus: null },
    });
    expect(main.fields()).toEqual(["open", "__typename", "user"]);
  });

  it.each([
    [(sdl) => sdl.replace('[["pay"]]', "[]"), "no empty list"],
    [
      (sdl) => sdl.replace("schema ", 'schema @link(url: "https://locum.example/cage/v1.0", for: SECURITY) '),
      "cage/v1.0",
    ],
    [() => "type Query { a: ID }", "no supergraph"],
    [() => "", "cannot be read"],
  ])("is refused if it is unsound: %#", async (edit, message) => {
    await expect(serveFile(edit)).rejects.toThrow(message);
  });

  it("is read again when it changes, and kept while the file is broken", async () => {
    const { ask, file, sdl, lines } = await serveFile();
    writeFileSync(file, sdl.slice(0, 500));
    await eventually(() => expect(lines.join()).toContain("the old one stays"));
    expect((await ask("hal", "{ a }")).data).toEqual({ a: "a" });
    writeFileSync(file, sdl.replaceAll('"pay"', '"read"'));
    await eventually(async () => expect((await ask("hal", "{ a }")).data).toEqual({ a: null }));
  });
});
