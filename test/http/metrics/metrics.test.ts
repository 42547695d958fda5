import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { OPERATOR_KEY, serveOffice } from "../../support/http.js";

const METRICS_KEY = "the-metrics-key";
const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 10 });

let office;
beforeEach(async () => (office = await serveOffice({ requestsInFlight: 2 }, { metricsKey: METRICS_KEY })));
afterEach(() => office.close());

const bearer = (key) => ({ authorization: `Bearer ${key}` });
const scrape = (headers: object = bearer(METRICS_KEY)) => fetch(`${office.server.url}/metrics`, { headers });
async function samples() {
  const lines = (await (await scrape()).text()).split("\n").filter((line) => /^\w/.test(line));
  return Object.fromEntries(lines.map((line) => line.split(/ (?=\S+$)/)).map(([name, value]) => [name, Number(value)]));
}

it("is read with its own key or the operator's, and its own key opens nothing else", async () => {
  const callers = [bearer(METRICS_KEY), bearer(OPERATOR_KEY), {}, bearer("wrong"), await office.keyOf("has-admin")];
  const answers = await Promise.all(callers.map(scrape));
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 401, 401, 401]);
  expect(answers[0].headers.get("content-type")).toBe("text/plain; version=0.0.4; charset=utf-8");
  expect((await office.ask(bearer(METRICS_KEY), "{ revision }")).status).toBe(401);
});

it("counts decisions, writes, errors and requests", async () => {
  const before = await samples();
  const ana = await office.keyOf("ana");
  await office.ask(ana, '{ checkAll(inputs: [{ permission: "read" }, { permission: "pay" }]) { allowed } whatCan }');
  const question = { subject: { type: "user", id: "ana" }, action: { name: "read" }, resource: { type: "a", id: "1" } };
  await office.post(ana, JSON.stringify(question), "/access/v1/evaluation");
  await office.ask(ana, 'mutation { putUser(input: { id: "x" }) { ok } }');
  await office.ask(ana, "{ policy }");
  await office.ask({}, "{ revision }");
  const ok = 'locum_writes_total{result="ok"}';
  await eventually(async () =>
    expect(await samples()).toMatchObject({
      'locum_decisions_total{result="allowed"}': 2,
      'locum_decisions_total{result="denied"}': 1,
      [ok]: before[ok] + 1,
      'locum_writes_total{result="refused"}': 1,
      'locum_errors_total{code="FORBIDDEN"}': 1,
      'locum_errors_total{code="UNAUTHENTICATED"}': 1,
      'locum_request_duration_seconds_count{route="/graphql",status="200"}': 3,
      'locum_request_duration_seconds_count{route="/access/v1/evaluation",status="200"}': 1,
      locum_tenants: 2,
      locum_grants: office.tenant.snapshot().state.grants.size,
      locum_ready: 1,
      locum_requests_in_flight: 0,
      process_resident_memory_bytes: expect.any(Number),
    }),
  );
});

it("has no label that a caller chose, and no tenant's id", async () => {
  await Promise.all(["/office-1", "/office-2?office", "/%office"].map((path) => fetch(office.server.url + path)));
  await office.ask({ ...office.operator, "x-request-id": "office" }, "query office { office: revision }");
  const text = await (await scrape()).text();
  expect(text).toContain('route="none"');
  expect(text).not.toContain("office");
});

it("answers under overload and without the store, and counts a client that hung up", async () => {
  const stalled = office.begin(office.operator);
  stalled.answer.catch(() => undefined);
  await eventually(async () => expect((await samples()).locum_requests_in_flight).toBe(1));
  expect((await office.ask(office.operator, "{ revision }")).status).toBe(503);
  stalled.request.destroy();
  await office.engine.close();
  await eventually(async () =>
    expect(await samples()).toMatchObject({
      'locum_shed_total{reason="requests"}': 1,
      'locum_request_duration_seconds_count{route="/graphql",status="499"}': 1,
      locum_requests_in_flight: 0,
      locum_ready: 0,
      locum_tenants_unavailable: 2,
    }),
  );
});
