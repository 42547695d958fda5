import { expect, onTestFinished, test, vi } from "vitest";
import { OPERATOR_KEY, started } from "../support/command.js";
import { describeWithNeo4j, neo4j } from "../support/neo4j.js";
import { tenantOn, useNeo4jStore } from "../support/stores.js";

const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 20 });

describeWithNeo4j("on SIGTERM, a server whose write waits for the lock", () => {
  const store = useNeo4jStore();

  async function withWaitingWrite(command: string, flags: string[]) {
    const { id } = await tenantOn(store());
    const env = { NEO4J_URI: neo4j.uri, NEO4J_PASSWORD: neo4j.password, LOCUM_OPERATOR_KEY: OPERATOR_KEY };
    const server = await started([command, ...flags], { env });
    onTestFinished(async () => void (await server.stop("SIGKILL")));
    const headers = {
      authorization: `Bearer ${OPERATOR_KEY}`,
      "content-type": "application/json",
      "x-locum-tenant": id,
    };
    const ask = (query) => fetch(`${server.url}/graphql`, { method: "POST", headers, body: JSON.stringify({ query }) });
    const get = (path) => fetch(server.url + path, { headers });
    await ask("{ revision }");
    const lock = (await store().lock(id, 60_000))!;
    onTestFinished(() => lock.release());
    const written = ask('mutation { putUser(input: { id: "late" }) { ok } }').then(
      (response) => response.json(),
      () => "no answer",
    );
    await eventually(async () => expect(await (await get("/metrics")).text()).toContain("locum_requests_in_flight 1"));
    return { id, server, lock, ask, get, written };
  }

  test("stops being ready, serves on for the delay, stops listening, and finishes the write", async () => {
    const { id, server, lock, ask, get, written } = await withWaitingWrite("serve", ["--drain-delay", "PT1.5S"]);
    const ended = server.stop();
    await eventually(async () => expect((await get("/readyz")).status).toBe(503));
    const served = await ask("{ revision }");
    expect([served.status, served.headers.get("connection")]).toEqual([200, "close"]);
    await eventually(() => expect(get("/healthz")).rejects.toThrow());
    lock.release();
    expect([await written, (await ended).status]).toEqual([{ data: { putUser: { ok: true } } }, 0]);
    expect((await store().load(id)).users.has("late")).toBe(true);
    expect((await ended).stderr).toContain('"fields":["putUser"]');
  });

  test("gives up at the deadline, says so, and has acknowledged nothing", async () => {
    const { server, written } = await withWaitingWrite("dev", ["--drain-timeout", "PT0.1S"]);
    expect(await server.stop()).toMatchObject({ status: 2, stderr: expect.stringContaining("at the deadline") });
    expect(await written).toBe("no answer");
  });
});
