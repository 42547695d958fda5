import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { startServer } from "../../src/http/index.js";
import { OPERATOR_KEY, serveOffice } from "../support/http.js";
import { codesOf, START } from "../support/office.js";

let office, ask, operator, keyOf;
beforeEach(async () => ({ ask, operator, keyOf } = office = await serveOffice()));
afterEach(() => office.close());

const ME = "{ me { id } }";
const verdict = async (headers, query = ME) => {
  const answer = await ask(headers, query);
  return [answer.status, answer.errors ? codesOf(answer)[0] : answer.data.me?.id];
};

describe("signing in", () => {
  it("takes the operator key and API keys", async () => {
    expect(await verdict(operator)).toEqual([200, undefined]);
    expect(await verdict({ authorization: `bearer  ${OPERATOR_KEY}` })).toEqual([200, undefined]);
    expect(await verdict(await keyOf("ben"))).toEqual([200, "ben"]);
  });

  it("gives anyone else 401, whatever else is wrong", async () => {
    const { authorization } = await keyOf("ben");
    const altered = authorization.slice(0, -1) + (authorization.endsWith("0") ? "1" : "0");
    const attempts = ["", "Bearer", OPERATOR_KEY, `Basic ${OPERATOR_KEY}`, `Bearer ${OPERATOR_KEY}x`, altered];
    for (const each of [
      ...attempts,
      authorization.replace("office", "default"),
      authorization.replace("office", "none"),
    ]) {
      expect(await verdict({ authorization: each, "x-locum-tenant": "none", "x-locum-user": "%" }, "{")).toEqual([
        401,
        "UNAUTHENTICATED",
      ]);
    }
    for (const path of ["/graphql", "/graphql?query={revision}", "/other", "/explorer/other.js"]) {
      const response = await fetch(office.server.url + path);
      expect([response.status, response.headers.get("www-authenticate")]).toEqual([401, "Bearer"]);
    }
  });

  it("is decided before the body is read", async () => {
    const { request, answer } = office.begin({ "content-length": 500 });
    expect((await answer).status).toBe(401);
    request.destroy();
  });

  it("has no operator if no key is set", async () => {
    const server = await startServer({
      engine: office.engine,
      host: "127.0.0.1",
      port: 0,
      operatorKey: "",
      log: office.log,
    });
    for (const authorization of ["Bearer ", "Bearer undefined"]) {
      expect((await fetch(`${server.url}/graphql`, { method: "POST", headers: { authorization } })).status).toBe(401);
    }
    await server.close();
  });

  it("ends with the key's time, its revocation or its user", async () => {
    const [timed, revoked, removed] = [
      await keyOf("ben", "2030-01-07T10:00:00Z"),
      await keyOf("cy"),
      await keyOf("eve"),
    ];
    expect(await verdict(timed)).toEqual([200, "ben"]);
    office.clock.instant = START + 3_600_000;
    await office.write(null, "revokeKey", { id: office.tenant.snapshot().state.keys.where("user", "cy")[0].id });
    await office.write(null, "removeUser", { id: "eve" });
    for (const headers of [timed, revoked, removed]) expect(await verdict(headers)).toEqual([401, "UNAUTHENTICATED"]);
  });

  it("does not outlast a key that is revoked while the body arrives", async () => {
    const findKey = vi.spyOn(office.engine, "findKey");
    const { request, answer } = office.begin(await keyOf("eve"));
    await vi.waitFor(() => expect(findKey).toHaveResolved(), { timeout: 30_000 });
    await office.write(null, "revokeKey", { id: office.tenant.snapshot().state.keys.all()[0].id });
    request.end(JSON.stringify({ query: ME }));
    expect((await answer).status).toBe(401);
  });
});

describe("x-locum-tenant", () => {
  it("picks the operator's tenant", async () => {
    const count = async (headers) => (await ask(headers, "{ users { totalCount } }")).data.users.totalCount;
    expect([await count(operator), await count({ authorization: operator.authorization })]).toEqual([15, 0]);
    expect(await verdict({ ...operator, "x-locum-tenant": "none" })).toEqual([404, "NOT_FOUND"]);
    expect(await verdict({ ...operator, "x-locum-tenant": "" })).toEqual([400, "INVALID"]);
  });

  it("takes a key to no other tenant, and does not say which exist", async () => {
    const admin = await keyOf("has-admin");
    expect(await verdict({ ...admin, "x-locum-tenant": "office" })).toEqual([200, "has-admin"]);
    for (const tenant of ["default", "none"]) {
      expect(await verdict({ ...admin, "x-locum-tenant": tenant })).toEqual([403, "FORBIDDEN"]);
    }
  });
});

describe("x-locum-user", () => {
  it("is percent-encoded, and leaves the operator with that user's rights", async () => {
    await office.write(null, "putUser", { id: "zoë, 100%" });
    const acting = { ...operator, "x-locum-user": encodeURIComponent("zoe\u0308, 100%") };
    expect(await verdict(acting)).toEqual([200, "zoë, 100%"]);
    expect(await verdict(acting, "{ policy }")).toEqual([200, "FORBIDDEN"]);
  });

  it("may be the id itself, in Latin-1 or UTF-8", async () => {
    const id = "renée, 50%";
    await office.write(null, "putUser", { id });
    for (const user of [id, Buffer.from(id).toString("latin1")]) {
      expect(await verdict({ ...operator, "x-locum-user": user })).toEqual([200, id]);
    }
  });

  it("is never ignored when it is malformed", async () => {
    expect(await verdict({ ...operator, "x-locum-user": "" })).toEqual([400, "INVALID"]);
    expect(await verdict({ ...operator, "x-locum-user": "%ff" }, "{ policy }")).toEqual([200, "FORBIDDEN"]);
    const { request, answer } = office.begin({ ...operator, "x-locum-user": ["ana", "ben"] });
    request.end(JSON.stringify({ query: ME }));
    expect((await answer).status).toBe(400);
  });

  it("needs locum:act-as, and gains no built-in permission", async () => {
    const as = async (actor, user) => verdict({ ...(await keyOf(actor)), "x-locum-user": user });
    expect(await as("has-act-as", "ben")).toEqual([200, "ben"]);
    expect(await as("has-admin", "has-read")).toEqual([200, "has-read"]);
    expect(await as("has-act-as", "has-read")).toEqual([403, "FORBIDDEN"]);
    expect(await as("has-read", "ben")).toEqual([403, "FORBIDDEN"]);
    await office.write(null, "updateUser", { id: "has-act-as", disabled: true });
    expect(await as("has-act-as", "ben")).toEqual([403, "FORBIDDEN"]);
  });

  it("opens neither keys nor tenants", async () => {
    const acting = { ...operator, "x-locum-user": "has-admin" };
    expect(await verdict(acting, "{ keys { totalCount } }")).toEqual([200, "FORBIDDEN"]);
    expect(await verdict(acting, 'mutation { createKey(input: { user: "ben" }) { id } }')).toEqual([200, "FORBIDDEN"]);
    const writes =
      'mutation { revokeKey(input: { id: "k" }) { refusals { code } } createTenant(input: { id: "t" }) { refusals { code } } }';
    const refused = { refusals: [{ code: "NOT_AUTHORIZED" }] };
    expect((await ask(acting, writes)).data).toEqual({ revokeKey: refused, createTenant: refused });
  });
});
