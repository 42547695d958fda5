import assert from "node:assert/strict";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { openNeo4jStore } from "../../dist/store/index.js";
import { checkAll, mutation } from "./sizes.js";

const atOnce = (count, send) => Promise.all(Array.from({ length: count }, send));
const faultsOf = (answers) => answers.flatMap(({ faults }) => faults);

function mustAllMatch(faults, pattern) {
  assert.notEqual(faults.length, 0, "Nothing was refused.");
  for (const fault of faults) assert.match(fault, pattern);
}

/** A chain grows by one write at a time, so nothing is further over than the next link. */
export async function levelsOfDelegations(server) {
  const link = (i) => {
    const input = { onBehalfOf: i === 0 ? "ana" : `u${i - 1}`, to: [{ user: `u${i}` }], roles: ["clerk"] };
    return server.post(mutation("delegate", { ...input, furtherSteps: null }, false));
  };
  for (let i = 0; i < 1_000; i++) assert.deepEqual((await link(i)).faults, []);
  mustAllMatch((await link(1_000)).faults, /^LIMIT_EXCEEDED: .*limit of 1000 levels/);
}

export async function writesASecond(server) {
  const { data } = await server.ask('mutation { createKey(input: { user: "ana" }) { secret } }');
  const ana = { authorization: `Bearer ${data.createKey.secret}` };
  const writes = (count) => {
    const fields = Array.from({ length: count }, (_, i) => `a${i}: relinquish(input: { id: "none" }) { ok }`);
    return server.ask(`mutation { ${fields.join(" ")} }`, {}, ana);
  };
  const tooFast = /^LIMIT_EXCEEDED: .*limit of 50 writes a second/;
  for (const count of [5_000, 51]) mustAllMatch((await writes(count)).faults, tooFast);
  assert.deepEqual((await writes(50)).faults, []);
  mustAllMatch(faultsOf(await atOnce(100, () => writes(50))), tooFast);
}

/** Some 140 MB of the largest batches at once. */
export async function flood(server) {
  const body = checkAll(10_000);
  const answers = await atOnce(400, () => server.post(body));
  mustAllMatch(faultsOf(answers), /^UNAVAILABLE: .*\((bytesInFlight|waitMilliseconds)\)/);
  assert.ok(
    answers.some(({ data }) => data?.checkAll.length === 10_000),
    "Nothing was served.",
  );
  assert.deepEqual((await server.post(body)).faults, []);
}

/** Sends one request many times on one connection, without waiting, and gives all that comes back. */
async function pipelined({ url, operator }, headers, body, count) {
  const lines = Object.entries({ host: "locum", ...operator, ...headers, "content-length": body.length });
  const request = (more) =>
    `POST /graphql HTTP/1.1\r\n${lines.map((line) => `${line.join(": ")}\r\n`).join("")}${more}\r\n${body}`;
  const socket = connect(Number(new URL(url).port), "127.0.0.1");
  socket.write(request("").repeat(count - 1) + request("connection: close\r\n"));
  return Buffer.concat(await socket.toArray()).toString();
}

/** The queue fills while the test holds the tenant's lock. */
export async function waitingWrites(server, neo4j, tenant) {
  const headers = { "x-locum-tenant": tenant };
  const write = mutation("putUser", { id: "x" }, false);
  const count = (text, part) => text.split(part).length - 1;
  async function until(metric, value) {
    for (let tries = 0; (await server.metric(metric)) !== value; tries++) {
      assert.ok(tries < 600, `${metric} never came to ${value}.`);
      await sleep(50);
    }
  }
  assert.deepEqual((await server.post(write, headers)).faults, []);
  const store = await openNeo4jStore(neo4j);
  try {
    const lock = await store.lock(tenant, 120_000);
    // This one is the batch that waits for the lock, and not in the queue.
    const waiting = [pipelined(server, headers, write, 1)];
    await until("locum_requests_in_flight", 1);
    for (let sent = 500; sent <= 10_000; sent += 500) {
      waiting.push(pipelined(server, headers, write, 500));
      await until("locum_queued_writes", sent);
    }
    for (let sent = 0; sent < 5_000; sent += 500) {
      assert.equal(count(await pipelined(server, headers, write, 500), "limit of 10000 waiting writes"), 500);
    }
    lock.release();
    assert.equal(count((await Promise.all(waiting)).join(), '"refusals":[]'), 10_001);
  } finally {
    await store.close();
  }
}
