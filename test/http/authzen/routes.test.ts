import { pino } from "pino";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { readEntrySettings } from "../../../src/cli/entry-settings.js";
import { startServer } from "../../../src/http/index.js";
import { OPERATOR_KEY, serveOffice } from "../../support/http.js";
import { holderOf } from "../../support/office.js";

let office;
let service;

const user = (id, properties?) => ({ type: "user", id, properties });
const question = (id, name, resource = {}) => ({
  subject: user(id),
  action: { name },
  resource: { type: "invoice", id: "1", ...resource },
});

async function send(path, body, headers = service, url = office.server.url) {
  const response = await fetch(`${url}/access/v1/${path}`, {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body: typeof body === "string" ? body : JSON.stringify(body),
  });
  return { status: response.status, headers: response.headers, body: await response[response.ok ? "json" : "text"]() };
}
const answer = async (path, body, headers?) => (await send(path, body, headers)).body;
const decision = async (body, headers?) => (await answer("evaluation", body, headers)).decision;

beforeAll(async () => {
  office = await serveOffice({ checksPerBatch: 4, pageSize: 4, bodyBytes: 4000 });
  service = await office.keyOf(holderOf("locum:check"));
  const mapped = [
    "resource.attrs.id == 'a/b' && resource.attrs.type == 'doc' && resource.attrs.size == 1",
    "context.ip == 'here' && context.subject.grade == 2 && context.action.soft",
  ].join(" && ");
  const document = {
    permissions: { "doc:read": {}, "doc:edit": {}, "doc:shred": {}, "map:draw": {} },
    roles: {
      writer: {
        permissions: ["doc:read", "map:draw", "pay"],
        conditional: { "doc:edit": "resource.attrs.owner == principal.id", "doc:shred": mapped },
      },
    },
    users: { ida: { roles: ["writer"] }, jon: {}, ["__proto__"]: { roles: ["writer"] } },
    assignments: {
      one: { to: { user: "jon" }, role: "writer", scope: "doc/caf%C3%A9%2F1" },
      dots: { to: { user: "jon" }, role: "writer", scope: "doc/%2E%2E" },
      eu: { to: { user: "jon" }, role: "writer", scope: "eu" },
    },
    resources: {
      "doc/1": { attrs: { owner: "ida", type: "memo" } },
      "doc/caf%C3%A9%2F1": { attrs: { owner: "jon" } },
      "doc/x@y": {},
      "eu/berlin/9": { attrs: { type: "doc", id: 17, owner: "jon" } },
      "eu/berlin/10": {},
      "map/1": {},
    },
  };
  await office.write(null, "applyPolicy", { document });
});
afterAll(() => office.close());

describe("an evaluation", () => {
  it("explains itself, and says for whom a deputy acts", async () => {
    expect(await answer("evaluation", question("ben", "approve"))).toEqual({
      decision: true,
      context: { explanation: expect.stringContaining("to-ben"), onBehalfOf: "ana" },
    });
    expect(await answer("evaluation", question("eve", "approve"))).toEqual({
      decision: false,
      context: { explanation: expect.stringContaining("no grant gives it") },
    });
  });

  it("takes the type's own permission first, even if only the bare one is held", async () => {
    expect(await decision(question("ana", "read"))).toBe(true);
    expect(await decision(question("ana", "read", { type: "doc" }))).toBe(false);
    expect(await decision(question("__proto__", "read", { type: "doc" }))).toBe(true);
  });

  it("makes one segment of an id, unless it is given a path", async () => {
    const read = (id, properties?) => decision(question("jon", "read", { type: "doc", id, properties }));
    expect([await read("cafe\u0301/1"), await read(".."), await read("café/1/2")]).toEqual([true, true, false]);
    expect([await read("1", { path: "eu/1" }), await read("café/1", { path: "us/1" })]).toEqual([true, false]);
    expect(await decision(question("jon", "doc:read", { type: "eu/berlin" }))).toBe(false);
  });

  it("gives expressions the properties and the context, under what is stored", async () => {
    const full = {
      subject: user("ida", { grade: 2 }),
      action: { name: "shred", properties: { soft: true } },
      resource: { type: "doc", id: "a/b", properties: { size: 1, id: "other", type: "other" } },
      context: { ip: "here", subject: { grade: 9 } },
    };
    expect([await decision(full), await decision({ ...full, subject: user("ida") })]).toEqual([true, false]);
    const claim = (id) =>
      decision(question("__proto__", "edit", { type: "doc", id, properties: { owner: "__proto__" } }));
    expect([await claim("1"), await claim("2")]).toEqual([false, true]);
  });

  it("denies a subject of another type than the setting's", async () => {
    const { subjectTypes } = await readEntrySettings({}, { LOCUM_AUTHZEN_SUBJECT_TYPES: "person, agent" });
    const { url } = await serveWith({ subjectTypes });
    const as = async (type, at?) =>
      (await send("evaluation", { ...question("ana", "read"), subject: { type, id: "ana" } }, service, at)).body
        .decision;
    expect([await as("identity"), await as("agent"), await as("user", url), await as("agent", url)]).toEqual([
      true,
      false,
      false,
      true,
    ]);
  });

  it("counts only what comes from the person in x-locum-on-behalf-of", async () => {
    const from = (id) => decision(question("ben", "approve"), { ...service, "x-locum-on-behalf-of": id });
    expect([await from("ana"), await from("gus")]).toEqual([true, false]);
  });
});

describe("a batch", () => {
  const batch = (ids, options?) => ({
    ...question("ana", "approve"),
    options,
    evaluations: ids.map((id) => (typeof id === "string" ? { subject: user(id) } : id)),
  });

  it.each([
    [undefined, ["ben", "eve", {}], [true, false, true]],
    ["deny_on_first_deny", ["ben", "eve", {}], [true, false]],
    ["deny_on_first_deny", [{}, { action: {} }, {}], [true, false]],
    ["permit_on_first_permit", ["eve", 7, "ben", "eve"], [false, false, true]],
  ])("with the semantic %s and %j gives %j", async (semantic, items, expected) => {
    const { evaluations } = await answer("evaluations", batch(items, { evaluations_semantic: semantic }));
    expect(evaluations.map((each) => each.decision)).toEqual(expected);
  });

  it("replaces a default whole, and tells the fault of an item in its place", async () => {
    expect(await answer("evaluations", batch([{ resource: { id: "2" } }]))).toEqual({
      evaluations: [{ decision: false, context: { error: { status: 400, message: "`resource.type` is missing." } } }],
    });
  });

  it.each([
    [batch(["a", "b", "c", "d", "e"]), "limit of 4 checks"],
    [batch(["a"], { evaluations_semantic: "constructor" }), "execute_all"],
    [{ ...batch([]), evaluations: {} }, "must be a list"],
    [{ ...batch(["a"]), action: "read" }, "`action` must be an object"],
  ])("is refused whole for a fault of the whole: %#", async (body, words) => {
    expect(await send("evaluations", body)).toMatchObject({ status: 400, body: expect.stringContaining(words) });
  });
});

describe("a search", () => {
  const readers = { ...question(undefined, "read"), context: { a: 1, b: 2 } };

  it("finds subjects page by page, deputies too", async () => {
    const first = await answer("search/subject", { ...readers, page: { limit: 2 } });
    const next = (token) => answer("search/subject", { ...readers, context: { b: 2, a: 1 }, page: { token } });
    expect(first).toEqual({ page: { next_token: expect.any(String), count: 2 }, results: [user("ana"), user("ben")] });
    expect(await next(first.page.next_token)).toEqual({
      page: { next_token: "", count: 2 },
      results: [user("cy"), user("gus")],
    });
    const none = await answer("search/subject", { ...readers, page: { limit: 0 } });
    expect([none.results.length, (await next(none.page.next_token)).results.length]).toEqual([0, 4]);
  });

  it("refuses a page that it cannot give", async () => {
    const token = (await answer("search/subject", { ...readers, page: { limit: 1 } })).page.next_token;
    for (const change of [
      { page: { token, limit: 2 } },
      { page: { token }, action: { name: "approve" } },
      { page: { token }, context: {} },
      ...[{ token: "nonsense" }, { token: 1 }, { limit: -1 }, { limit: 1.5 }, { limit: 5 }, 1].map((page) => ({
        page,
      })),
    ]) {
      expect(await send("search/subject", { ...readers, ...change })).toMatchObject({
        status: 400,
        body: expect.stringMatching(/page/i),
      });
    }
  });

  it("finds stored resources, named so that an evaluation of each allows", async () => {
    const find = async (id, name) => (await answer("search/resource", question(id, name, { type: "doc" }))).results;
    const [cafe, berlin] = [
      { type: "doc", id: "café/1" },
      { type: "doc", id: "17", properties: { path: "eu/berlin/9" } },
    ];
    const all = [{ type: "doc", id: "1" }, cafe, { type: "doc", id: "x@y", properties: { path: "doc/x@y" } }, berlin];
    expect([await find("ida", "read"), await find("ida", "edit")]).toEqual([all, [all[0]]]);
    expect([await find("jon", "edit"), await find("nobody", "read")]).toEqual([[cafe, berlin], []]);
    for (const resource of [cafe, berlin]) expect(await decision(question("jon", "edit", resource))).toBe(true);
  });

  it("finds the actions of the resource's type", async () => {
    const find = async (id, type) =>
      (await answer("search/action", question(id, "", { type }))).results.map(({ name }) => name);
    expect(await find("ida", "doc")).toEqual(["edit", "pay", "read"]);
    expect(await find("ida", "thing")).toEqual(["doc:read", "map:draw", "pay"]);
    // Her `read` is not `doc:read`, which is what the action would be taken for.
    expect(await find("ana", "doc")).toEqual(["approve"]);
    expect(await find(holderOf("locum:check"), "thing")).toEqual([]);
  });
});

describe("the routes", () => {
  const PATHS = ["evaluation", "evaluations", "search/subject", "search/resource", "search/action"];

  it("need a sign-in, and locum:check for anyone but the caller", async () => {
    const ben = await office.keyOf("ben");
    const statuses = (body, headers) =>
      Promise.all(PATHS.map(async (path) => (await send(path, body, headers)).status));
    expect(await statuses(question("ben", "read"), {})).toEqual([401, 401, 401, 401, 401]);
    expect(await statuses(question("ben", "read"), ben)).toEqual([200, 200, 403, 200, 200]);
    expect(await statuses(question("ana", "read"), ben)).toEqual([403, 403, 403, 403, 403]);
    const mixed = { ...question("ben", "read"), evaluations: [{}, { subject: user("ana") }] };
    expect(await send("evaluations", mixed, ben)).toMatchObject({
      status: 403,
      body: expect.stringContaining("locum:check"),
    });
    expect((await send("evaluation", {}, {})).headers.get("www-authenticate")).toBe("Bearer");
  });

  it.each([
    ["[]", 400, "one JSON object"],
    ["{", 400, "not JSON"],
    [question("ana", "read", { id: "" }), 400, "`resource.id`"],
    [question("ana", "read", { id: "\ud800" }), 400, "Unicode"],
    [question("ana", "read", { id: "x".repeat(1024) }), 400, "limit of 1024"],
    [question("ana", "read", { properties: { path: "eu/../us" } }), 400, "segment"],
    [question("ana", "read", { properties: { path: 1 } }), 400, "`resource.properties.path`"],
    [{ ...question("ana", "read"), context: [] }, 400, "`context`"],
    [{ ...question("ana", "read"), context: JSON.parse(`{"a":${"[".repeat(20)}${"]".repeat(20)}}`) }, 400, "16 levels"],
    [{ padding: "x".repeat(4000) }, 413, "4000 bytes"],
  ])("refuse bad input with a message: %#", async (body, status, words) => {
    expect(await send("evaluation", body)).toMatchObject({ status, body: expect.stringContaining(words) });
  });

  it("refuse another content type or method", async () => {
    for (const type of ["text/plain", "nonsense"])
      expect((await send("evaluation", question("ana", "read"), { ...service, "content-type": type })).status).toBe(
        400,
      );
    expect((await fetch(`${office.server.url}/access/v1/evaluation`, { headers: service })).status).toBe(405);
  });

  it.each(["plain-1", "a b/c=é", "x".repeat(200)])("give back the request id %s, with an error too", async (id) => {
    for (const headers of [service, {}]) {
      const response = await send("evaluation", question("ana", "read"), { ...headers, "x-request-id": id });
      expect(response.headers.get("x-request-id")).toBe(id);
    }
  });

  it("are listed for anyone, at the public address or else the server's own", async () => {
    const metadata = (url, path = "") => fetch(`${url}/.well-known/authzen-configuration${path}`);
    expect((await (await metadata(office.server.url)).json()).policy_decision_point).toBe(office.server.url);
    const { url } = await serveWith({ publicUrl: "https://example.com/pdp" });
    expect(Object.values(await (await metadata(url, "/pdp")).json())).toEqual([
      "https://example.com/pdp",
      ...PATHS.map((path) => `https://example.com/pdp/access/v1/${path}`),
    ]);
    expect((await metadata(url, "/other")).status).toBe(404);
  });
});

async function serveWith(options) {
  const common = { engine: office.engine, host: "127.0.0.1", port: 0, operatorKey: OPERATOR_KEY };
  const server = await startServer({ ...common, log: pino({ level: "silent" }), ...options });
  onTestFinished(() => server.close());
  return server;
}
