import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { serveOffice } from "../support/http.js";
import { codesOf } from "../support/office.js";

const MB = 1024 * 1024;
const APPLY = "mutation ($document: JSON!) { applyPolicy(input: { document: $document }) { ok } }";

let office, post, operator, ben;
beforeAll(async () => {
  ({ post, operator } = office = await serveOffice());
  ben = await office.keyOf("ben");
});
afterAll(() => office.close());

const verdict = (answer) => [answer.status, ...codesOf(answer)];
const padded = (bytes, query, variables?) => JSON.stringify({ query, variables }).padEnd(bytes);

describe("a body", () => {
  it("may have 1 MB", async () => {
    expect(verdict(await post(ben, padded(MB, "{ revision }")))).toEqual([200]);
    const answer = await post(ben, padded(MB + 1, "{ revision }"));
    expect(verdict(answer)).toEqual([413, "LIMIT_EXCEEDED"]);
    expect(answer.errors[0].message).toContain("1048576 bytes");
  });

  it("may have more only with an administrator's policy", async () => {
    const policy = padded(2 * MB, APPLY, { document: {} });
    expect((await post(operator, policy)).data).toEqual({ applyPolicy: { ok: true } });
    expect(verdict(await post(await office.keyOf("has-admin"), policy))).toEqual([200]);
    for (const headers of [ben, await office.keyOf("has-directory"), { ...operator, "x-locum-user": "ben" }]) {
      expect(verdict(await post(headers, policy))).toEqual([413, "LIMIT_EXCEEDED"]);
    }
    expect(verdict(await post(operator, padded(2 * MB, "{ applyPolicy: revision }")))).toEqual([413, "LIMIT_EXCEEDED"]);
  });

  it("is refused by its declared length, before it is sent", async () => {
    const { request, answer } = office.begin({ ...operator, "content-length": 64 * MB + 1 });
    expect(verdict(await answer)).toEqual([413, "LIMIT_EXCEEDED"]);
    request.destroy();
  });

  it("of no declared length is refused as soon as it passes the limit", async () => {
    const { request, answer } = office.begin(ben);
    request.write(" ".repeat(MB + 1));
    expect(verdict(await answer)).toEqual([413, "LIMIT_EXCEEDED"]);
    request.destroy();
  });

  it("that is cut off writes nothing, and is no bug", async () => {
    const tenant = vi.spyOn(office.engine, "tenant");
    const { request, answer } = office.begin({ ...operator, "content-length": 500 });
    request.write(JSON.stringify({ query: 'mutation { putUser(input: { id: "half" }) { ok } }' }));
    await vi.waitFor(() => expect(tenant).toHaveResolved(), { timeout: 30_000 });
    request.destroy();
    await expect(answer).rejects.toThrow();
    expect((await office.ask(operator, '{ user(id: "half") { id } }')).data).toEqual({ user: null });
    expect(office.lines.filter((line) => line.includes('"bug"'))).toEqual([]);
  });

  it.each([
    "",
    "{",
    "null",
    '[{"query":"{ revision }"}]',
    "{}",
    '{"query":1}',
    '{"query":"{ revision }","variables":"{}"}',
    '{"query":"{ revision }","operationName":1}',
    Buffer.from('{"query":"{ user(id: \\"\xe9\\") { id } }"}', "latin1"),
  ])("is a bad request: %s", async (body) => {
    expect(verdict(await post(ben, body))).toEqual([400, "BAD_REQUEST"]);
  });

  it("must be plain JSON, sent by POST", async () => {
    const body = JSON.stringify({ query: "{ revision }" });
    expect(verdict(await post({ ...ben, "content-type": "application/JSON; charset=utf-8" }, body))).toEqual([200]);
    for (const headers of [{ "content-type": "text/plain" }, { "content-type": "?" }, { "content-encoding": "gzip" }]) {
      expect(verdict(await post({ ...ben, ...headers }, body))).toEqual([415, "BAD_REQUEST"]);
    }
    expect((await fetch(`${office.server.url}/graphql`, { headers: ben })).status).toBe(405);
  });

  it("may use __proto__ and constructor as ids", async () => {
    const document = JSON.parse(
      '{"users":{"__proto__":{"attrs":{"__proto__":1}},"constructor":{"attrs":{"prototype":2}}}}',
    );
    expect((await office.ask(operator, APPLY, { document })).data).toEqual({ applyPolicy: { ok: true } });
    const { data } = await office.ask(
      operator,
      '{ __proto: user(id: "__proto__") { attrs } constructor: user(id: "constructor") { attrs } }',
    );
    expect(JSON.stringify(data)).toBe('{"__proto":{"attrs":{"__proto__":1}},"constructor":{"attrs":{"prototype":2}}}');
  });

  it("gets 400 and a code when its operation cannot run", async () => {
    const asked = async (query, variables?) => verdict(await office.ask(ben, query, variables));
    expect(await asked("{")).toEqual([400, "GRAPHQL_PARSE_FAILED"]);
    expect(await asked("{ nothing }")).toEqual([400, "GRAPHQL_VALIDATION_FAILED"]);
    expect(await asked("{ users(first: 1001) { totalCount } }")).toEqual([400, "LIMIT_EXCEEDED"]);
    expect(await asked("query ($id: ID!) { user(id: $id) { id } }")).toEqual([400, "BAD_USER_INPUT"]);
    expect(await asked("query ($at: DateTime) { whatCan(at: $at) }", { at: "noon" })).toEqual([400, "INVALID"]);
  });

  it("is parsed once, within bounds", async () => {
    // Only a document that Apollo had parsed for itself would have locations at this length.
    const { errors } = await office.ask(ben, `${"\n".repeat(1_000)}{ policy }`);
    expect(errors).toEqual([{ message: expect.any(String), path: ["policy"], extensions: { code: "FORBIDDEN" } }]);
  });
});
