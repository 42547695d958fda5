import { once } from "node:events";
import { connect } from "node:net";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { startServer } from "../../src/http/index.js";
import { OPERATOR_KEY, serveOffice } from "../support/http.js";
import { codesOf } from "../support/office.js";

let office;
beforeEach(async () => (office = await serveOffice()));
afterEach(async () => {
  vi.unstubAllEnvs();
  await office.close();
});

const statusOf = async (path, headers?) => (await fetch(office.server.url + path, { headers })).status;
const logged = (msg) => office.lines.map((line) => JSON.parse(line)).filter((line) => line.msg === msg);
const eventually = (check) => vi.waitFor(check, { timeout: 30_000 });

describe("the server", () => {
  it("is healthy while it runs, and ready while its engine is", async () => {
    expect([await statusOf("/healthz"), await statusOf("/readyz")]).toEqual([200, 200]);
    await office.engine.close();
    expect([await statusOf("/healthz"), await statusOf("/readyz")]).toEqual([200, 503]);
    const answer = await office.ask(office.operator, "{ revision }");
    expect([answer.status, codesOf(answer)]).toEqual([503, ["UNAVAILABLE"]]);
  });

  it("answers an unknown route and a malformed URL with a code", async () => {
    for (const [path, status, code] of [
      ["/other", 404, "NOT_FOUND"],
      ["/%zz", 400, "BAD_REQUEST"],
    ]) {
      const response = await fetch(office.server.url + path, { headers: office.operator });
      expect([response.status, codesOf(await response.json())]).toEqual([status, [code]]);
    }
  });

  it("says in one line that its port is busy", async () => {
    const port = Number(new URL(office.server.url).port);
    await expect(
      startServer({ engine: office.engine, host: "127.0.0.1", port, log: office.log }),
    ).rejects.toMatchObject({
      code: "UNAVAILABLE",
      message: expect.stringMatching(new RegExp(`^Cannot listen on 127.0.0.1:${port}: the port is in use.*$`)),
    });
  });

  it("finishes a request in flight when it stops, and takes no new one", async () => {
    const tenant = vi.spyOn(office.engine, "tenant");
    const { request, answer } = office.begin(office.operator);
    await eventually(() => expect(tenant).toHaveResolved());
    const closed = office.server.close();
    await expect(statusOf("/healthz")).rejects.toThrow();
    request.end(JSON.stringify({ query: 'mutation { putUser(input: { id: "late" }) { ok } }' }));
    expect(await answer).toEqual({ status: 200, data: { putUser: { ok: true } } });
    await closed;
  });

  it("is not held up, as it stops, by a connection that has never spoken", async () => {
    const silent = connect(Number(new URL(office.server.url).port), "127.0.0.1").resume();
    await once(silent, "connect");
    await statusOf("/healthz");
    await Promise.all([office.server.close(3_600_000), once(silent, "close")]);
    expect(silent.bytesRead).toBe(0);
  });

  it("leaves signals alone, and switches nothing on for APOLLO_* variables", async () => {
    // With schema reporting on, Apollo would refuse to start for want of a key.
    vi.stubEnv("APOLLO_SCHEMA_REPORTING", "true");
    vi.stubEnv("NODE_ENV", "development");
    const listeners = process.listenerCount("SIGTERM");
    const other = await serveOffice();
    expect(process.listenerCount("SIGTERM")).toBe(listeners);
    const page = await fetch(`${other.server.url}/graphql`, { headers: { ...other.operator, accept: "text/html" } });
    expect(await page.text()).not.toMatch(/apollo|<html/i);
    await other.close();
  });
});

describe("the log", () => {
  it("has a line for each request, with its id and no secret or body", async () => {
    const made = await office.ask(
      office.operator,
      'mutation { createKey(input: { user: "has-act-as", name: "private" }) { id secret } }',
    );
    const { id, secret } = made.data.createKey;
    const headers = { authorization: `Bearer ${secret}`, "x-locum-user": "ben", "x-request-id": "trace-1" };
    const answer = await office.ask(
      headers,
      "query private ($private: ID!) { private: user(id: $private) { id } policy }",
      { private: "private" },
    );
    expect(answer.headers.get("x-request-id")).toBe("trace-1");
    await office.post({ ...office.operator, "x-request-id": 'private "' }, "{ private");
    await fetch(`${office.server.url}/private?key=${secret}`, { headers: { authorization: "Bearer private" } });

    await eventually(() => expect(logged("request")).toHaveLength(4));
    expect(logged("request")[0].requestId).toBe(made.headers.get("x-request-id"));
    expect(logged("request")[1]).toMatchObject({
      requestId: "trace-1",
      route: "/graphql",
      status: 200,
      tenant: "office",
      actor: "has-act-as",
      user: "ben",
      key: id,
      fields: ["user", "policy"],
      errors: ["FORBIDDEN"],
    });
    for (const text of [secret, OPERATOR_KEY, "private"]) expect(office.lines.join()).not.toContain(text);
  });

  it.each([
    ["a resolver", "write", 200],
    ["the route", "snapshot", 500],
  ])("has the stack of a bug in %s, and the answer does not", async (_where, method, status) => {
    const broken = vi.spyOn(office.tenant, method).mockImplementation(() => {
      throw new TypeError("a slip");
    });
    const answer = await office.ask(office.operator, 'mutation { putUser(input: { id: "x" }) { ok } }');
    broken.mockRestore();
    expect([answer.status, codesOf(answer)]).toEqual([status, ["INTERNAL_SERVER_ERROR"]]);
    expect(JSON.stringify(answer)).not.toMatch(/slip|stack/);
    expect(logged("bug")).toMatchObject([
      { requestId: answer.headers.get("x-request-id"), err: { stack: expect.stringContaining("a slip") } },
    ]);
  });
});
