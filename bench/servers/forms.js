// A form is one way to ask a server: `body` makes a request of `size` checks, and `answers` reads their booleans.
import assert from "node:assert/strict";
import { clientOf, underLoad } from "../harness/load.js";
import { range } from "../workload/random.js";
import { dataOf } from "./locum.js";

export const BATCH = 50;

/** `entities(check)` names a check's action and resource. */
export function authzenForms(prefix, headers, entities) {
  const question = (check) => ({ subject: { type: "user", id: check.user }, ...entities(check) });
  return {
    evaluation: {
      path: `${prefix}/access/v1/evaluation`,
      headers,
      size: 1,
      body: ([check]) => question(check),
      answers: ({ decision }) => [decision],
    },
    evaluations: {
      path: `${prefix}/access/v1/evaluations`,
      headers,
      size: BATCH,
      body: (checks) => ({ evaluations: checks.map(question) }),
      answers: ({ evaluations }) => evaluations.map(({ decision, context }) => context?.error ?? decision),
    },
  };
}

export function locumForms(headers) {
  const input = ({ user, permission }) => ({ user, permission });
  const entities = ({ permission }) => ({ action: { name: permission }, resource: { type: "thing", id: "1" } });
  return {
    ...authzenForms("", headers, entities),
    check: {
      path: "/graphql",
      headers,
      size: 1,
      body: ([check]) => ({
        query: "query ($input: CheckInput!) { check(input: $input) { allowed } }",
        variables: { input: input(check) },
      }),
      answers: (answer) => [dataOf(answer).check.allowed],
    },
    checkAll: {
      path: "/graphql",
      headers,
      size: BATCH,
      body: (checks) => ({
        query: "query ($inputs: [CheckInput!]!) { checkAll(inputs: $inputs) { allowed } }",
        variables: { inputs: checks.map(input) },
      }),
      answers: (answer) => dataOf(answer).checkAll.map(({ allowed }) => allowed),
    },
  };
}

/** Gives the next so many checks. One server's forms share one, so that none is asked what another put in its cache. */
export function cursorOver(checks) {
  let next = 0;
  return (count) => range(count, () => checks[next++ % checks.length]);
}

/** Asks a server in one form. Every answer is compared with the oracle's, under load too. */
export function askerOf(server, { path, headers, size, body, answers }, take, connections = size === 1 ? 32 : 8) {
  const client = clientOf(server.origin, connections);

  async function ask(checks = take(size)) {
    const given = answers(await client.json(path, headers, body(checks)));
    assert.equal(given.length, checks.length);
    const wrong = checks.findIndex(({ allowed }, i) => given[i] !== allowed);
    if (wrong < 0) return;
    throw new Error(`At ${path}, the answer to ${JSON.stringify(checks[wrong])} was ${JSON.stringify(given[wrong])}.`);
  }

  async function verify(count) {
    let left = Math.ceil(count / size);
    async function keepAsking() {
      while (left-- > 0) await ask();
    }
    await Promise.all(range(connections, keepAsking));
  }

  /** Checks a second, and microseconds of the server's CPU for each. */
  async function time(seconds) {
    const { perSecond, cpuMs } = await underLoad(server, connections, seconds, () => ask());
    return { perSecond: perSecond * size, cpu: (1000 * cpuMs) / size };
  }

  return { ask, verify, time, close: client.close };
}
