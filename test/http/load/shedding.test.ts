import { once } from "node:events";
import { connect } from "node:net";
import { expect, it, onTestFinished, vi } from "vitest";
import { OPERATOR, openEngine } from "../../../src/engine/index.js";
import { serveOffice } from "../../support/http.js";
import { codesOf } from "../../support/office.js";

const QUERY = JSON.stringify({ query: "{ revision }" });
const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 10 });

async function served(limits) {
  const office = await serveOffice(limits);
  onTestFinished(() => office.close());
  const elsewhere = { ...office.operator, "x-locum-tenant": "default" };
  /** A request that stays in flight until it is finished or dropped. */
  function stall(headers, bytes = QUERY.length) {
    const { request, answer } = office.begin({ ...headers, "content-length": bytes });
    answer.catch(() => undefined);
    onTestFinished(() => void request.destroy());
    return { finish: () => (request.end(QUERY.padEnd(bytes)), answer), drop: () => request.destroy() };
  }
  const statusOf = async (headers, bytes = 0) => (await office.post(headers, QUERY.padEnd(bytes))).status;
  return { office, elsewhere, stall, statusOf };
}

function expectOverloaded(answer, limit) {
  expect([answer.status, codesOf(answer), answer.headers.get("retry-after")]).toEqual([503, ["UNAVAILABLE"], "1"]);
  expect(answer.errors[0].message).toContain(limit);
}

it("refuses a tenant more than its share of requests, and serves probes and other tenants meanwhile", async () => {
  const { office, elsewhere, stall, statusOf } = await served({ requestsInFlight: 4 });
  const [first, second] = [stall(office.operator), stall(office.operator)];
  await eventually(async () => expectOverloaded(await office.post(office.operator, QUERY), "requestsInFlight"));
  const authzen = await fetch(`${office.server.url}/access/v1/evaluation`, {
    method: "POST",
    headers: office.operator,
  });
  expect([authzen.status, authzen.headers.get("retry-after")]).toEqual([503, "1"]);
  expect([await statusOf(elsewhere), (await fetch(`${office.server.url}/readyz`)).status]).toEqual([200, 200]);

  first.drop();
  await eventually(async () => expect(await statusOf(office.operator)).toBe(200));
  expect((await second.finish()).status).toBe(200);
});

it("counts the bytes of large bodies, declared or not, and lets small ones by", async () => {
  const { office, elsewhere, stall, statusOf } = await served({ bytesInFlight: 400_000 });
  const large = stall(office.operator, 150_000);
  await eventually(async () =>
    expectOverloaded(await office.post(office.operator, QUERY.padEnd(60_000)), "bytesInFlight"),
  );
  const chunked = office.begin(office.operator);
  chunked.request.end(QUERY.padEnd(60_000));
  expect((await chunked.answer).status).toBe(503);
  expect([await statusOf(office.operator), await statusOf(elsewhere, 150_000)]).toEqual([200, 200]);
  await large.finish();
  expect(await statusOf(office.operator, 900_000)).toBe(200);
});

it("keeps a large policy from crowding out its tenant's batches", async () => {
  const { office, stall, statusOf } = await served({});
  stall(office.operator, 64 * 1024 * 1024);
  await eventually(async () =>
    expectOverloaded(await office.post(office.operator, QUERY.padEnd(2e6)), "policyBodyBytes"),
  );
  expect(await statusOf(office.operator, 900_000)).toBe(200);
});

it("stops answering a caller who does not read, and nobody else, until they hang up", async () => {
  const { office, statusOf } = await served({ bytesInFlight: 1_000_000 });
  await office.tenant.write(OPERATOR, { name: "putUser", input: { id: "big", attrs: { text: "x".repeat(60_000) } } });
  const [big, ben] = [await office.keyOf("big"), await office.keyOf("ben")];
  const body = JSON.stringify({
    query: `{ me { ${Array.from({ length: 200 }, (_, i) => `a${i}: attrs`).join(" ")} } }`,
  });
  const socket = connect(Number(new URL(office.server.url).port), "127.0.0.1").pause();
  onTestFinished(() => void socket.destroy());
  await once(socket, "connect");
  const head = `POST /graphql HTTP/1.1\r\nhost: x\r\nauthorization: ${big.authorization}\r\ncontent-type: application/json`;
  socket.write(`${head}\r\ncontent-length: ${body.length}\r\n\r\n${body}`.repeat(2));

  await eventually(async () => expectOverloaded(await office.post(big, QUERY), "still to be read"));
  expect(await statusOf(ben)).toBe(200);
  socket.destroy();
  await eventually(async () => expect(await statusOf(big)).toBe(200));
});

it("refuses what has waited too long for its turn, and writes nothing of it", async () => {
  const { office, statusOf } = await served({ waitMilliseconds: 1 });
  const query = "mutation ($id: ID!) { putUser(input: { id: $id }) { ok } }";
  const begun = Array.from({ length: 100 }, () => office.begin(office.operator));
  await Promise.all(begun.map(({ request }) => once(request, "socket").then(([socket]) => once(socket, "connect"))));
  await statusOf(office.operator);
  begun.forEach(({ request }, i) =>
    request.end(JSON.stringify({ query: `${query} # ${i}`, variables: { id: `u${i}` } })),
  );
  const answers = await Promise.all(begun.map(({ answer }) => answer));
  expect(answers.map((_, i) => (office.tenant.snapshot().user(`u${i}`) ? 200 : 503))).toEqual(
    answers.map(({ status }) => status),
  );
  expect(answers.find(({ status }) => status === 503).errors[0].message).toContain("waitMilliseconds");
  expect(await statusOf(office.operator)).toBe(200);
});

it("bounds the bytes in a tenant's queue, and takes more once it has drained", async () => {
  const engine = await openEngine({ limits: { queuedBytes: 25_000 } });
  onTestFinished(() => engine.close());
  const tenant = await engine.tenant("default");
  const put = (id) => tenant.write(OPERATOR, { name: "putUser", input: { id, attrs: { text: "x".repeat(10_000) } } });
  const full = { reason: { code: "LIMIT_EXCEEDED", message: expect.stringContaining("queuedBytes") } };
  const taken = { value: { ok: true } };
  for (let round = 0; round < 2; round++)
    expect(await Promise.allSettled(["a", "b", "c", "d"].map(put))).toMatchObject([taken, taken, taken, full]);
});
