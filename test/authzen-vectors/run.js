/*
 * Sends the AuthZEN working group's interop vectors and certification cases to the built command, under the policies in
 * examples/authzen. Usage: node test/authzen-vectors/run.js FOLDER, which is their folder or the one above `authzen`.
 */
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "yaml";

const PUBLIC_URL = "https://pdp.example";
const KEY = randomUUID();

const [given] = process.argv.slice(2);
const folder = given && [join(given, "authzen"), given].find((each) => existsSync(join(each, "todo-users.json")));
if (!folder) {
  console.error("Usage: node test/authzen-vectors/run.js FOLDER, where FOLDER holds the AuthZEN vectors.");
  process.exit(2);
}
const data = (name) => JSON.parse(readFileSync(join(folder, `${name}.json`), "utf8"));
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const server = spawn(
  process.execPath,
  [here("../../dist/cli/main.js"), "serve", "--memory", "--port", "0", "--log-level", "warn"],
  { env: { LOCUM_OPERATOR_KEY: KEY, LOCUM_PUBLIC_URL: PUBLIC_URL }, stdio: ["ignore", "pipe", "inherit"] },
);
process.on("exit", () => server.kill());
const [line] = await Promise.race([once(server.stdout, "data"), once(server, "close")]);
const url = /Locum is ready at (\S+)/.exec(String(line))?.[1] ?? assert.fail("The server did not start.");

async function post(path, body, headers) {
  const response = await fetch(url + path, {
    method: "POST",
    headers: { "Content-Type": "application/json", Authorization: `Bearer ${KEY}`, ...headers },
    body: typeof body === "string" ? body : JSON.stringify(body),
  });
  const isJson = response.headers.get("content-type").startsWith("application/json");
  return { status: response.status, headers: response.headers, body: await response[isJson ? "json" : "text"]() };
}

/** Makes a tenant of a policy and the data's own facts. Gives a way to ask it, as a service with locum:check. */
async function tenantOf(name, facts = {}) {
  const write = async (query, variables, headers = { "x-locum-tenant": name }) => {
    const { body } = await post("/graphql", { query, variables }, headers);
    assert.deepEqual(body.errors ?? body.data.done.refusals ?? [], []);
    return body.data.done;
  };
  await write(
    "mutation ($id: ID!) { done: createTenant(input: { id: $id }) { refusals { message } } }",
    { id: name },
    {},
  );
  const policy = parse(readFileSync(here(`../../examples/authzen/${name}.yaml`), "utf8"));
  const service = { roles: { asker: { permissions: ["locum:check"] } }, users: { service: { roles: ["asker"] } } };
  for (const document of [policy, facts, service]) {
    await write("mutation ($input: ApplyPolicyInput!) { done: applyPolicy(input: $input) { refusals { message } } }", {
      input: { document },
    });
  }
  const { secret } = await write('mutation { done: createKey(input: { user: "service" }) { secret } }');
  return (path, body, headers) => post(path, body, { Authorization: `Bearer ${secret}`, ...headers });
}

async function tally(title, cases, check) {
  assert.ok(cases.length > 0, `There are no cases of ${title}.`);
  let passed = 0;
  for (const each of cases) {
    try {
      await check(each);
      passed += 1;
    } catch (error) {
      console.error(`${title}: ${each.id ?? JSON.stringify(each.request ?? each)}\n${error.message}`);
      process.exitCode = 1;
    }
  }
  console.log(`${title}: ${passed} of ${cases.length} passed`);
}

const mapOf = (items, entryOf) => Object.fromEntries(items.map(entryOf));
const unordered = (results) => results.map((result) => JSON.stringify(Object.entries(result).sort())).sort();
const decisionsOf = (evaluations) => evaluations.map(({ decision }) => decision);

const users = mapOf(Object.entries(data("todo-users")), ([id, { email, roles }]) => [id, { attrs: { email }, roles }]);
for (const [name, file] of [
  ["todo", "todo-decisions"],
  ["routes", "gateway-decisions"],
]) {
  const ask = await tenantOf(name, { users });
  const { evaluation, evaluations } = data(file);
  await tally(file, evaluation, async ({ request, expected }) => {
    assert.equal((await ask("/access/v1/evaluation", request)).body.decision, expected);
  });
  if (!evaluations) continue;
  await tally(`${file}, batches`, evaluations, async ({ request, expected }) => {
    assert.deepEqual(
      decisionsOf((await ask("/access/v1/evaluations", request)).body.evaluations),
      decisionsOf(expected),
    );
  });
}

const search = await tenantOf("search", {
  users: mapOf(data("search-users"), ({ id, role, department }) => [id, { attrs: { department }, roles: [role] }]),
  resources: mapOf(data("search-records"), ({ id, ...attrs }) => [`record/${id}`, { attrs }]),
});
for (const kind of ["subject", "resource", "action"]) {
  await tally(`search-${kind}`, data(`search-${kind}`).evaluation, async ({ request, expected }) => {
    const { body } = await search(`/access/v1/search/${kind}`, request);
    assert.deepEqual(unordered(body.results), unordered(expected.results));
  });
}

const certify = await tenantOf("certification");
const answers = new Map();
const EXPECTATIONS = {
  status: (status, answer) => assert.equal(answer.status, status),
  decision: (decision, { body }) => assert.equal(body.decision, decision),
  decisions(decisions, { body }) {
    const found = decisionsOf(body.evaluations);
    // Null stands for either decision.
    assert.deepEqual(
      found,
      decisions.map((each, i) => each ?? found[i] === true),
    );
  },
  results: (results, { body }) => assert.deepEqual(unordered(body.results), unordered(results)),
  resultsInclude(results, { body }) {
    for (const each of unordered(results)) assert.ok(unordered(body.results).includes(each), `${each} is missing.`);
  },
  sameResultsAs: (id, answer) => EXPECTATIONS.results(answers.get(id).results, answer),
  headers(headers, answer) {
    for (const [name, value] of Object.entries(headers)) assert.equal(answer.headers.get(name), value);
  },
};
let nextToken;
await tally("certification", data("certification-cases").cases, async (each) => {
  const { id, path, request, rawBody, headers, repeat = 1, expected } = each;
  const goesOn = request?.page?.token !== undefined;
  if (goesOn) assert.ok(nextToken, "The case before gave no token to go on with.");
  for (let round = 0; round < repeat; round++) {
    const answer = await certify(
      path,
      rawBody ?? (goesOn ? { ...request, page: { token: nextToken } } : request),
      headers,
    );
    for (const [kind, value] of Object.entries(expected)) EXPECTATIONS[kind](value, answer);
    if (goesOn) assert.equal(answer.body.page.next_token, "");
    nextToken = answer.body.page?.next_token;
    answers.set(id, answer.body);
  }
});

const metadata = await (await fetch(`${url}/.well-known/authzen-configuration`)).json();
const addresses = {
  policy_decision_point: "",
  access_evaluation_endpoint: "/access/v1/evaluation",
  access_evaluations_endpoint: "/access/v1/evaluations",
  ...mapOf(["subject", "resource", "action"], (kind) => [`search_${kind}_endpoint`, `/access/v1/search/${kind}`]),
};
await tally("discovery", Object.entries(addresses), ([key, path]) => assert.equal(metadata[key], PUBLIC_URL + path));
server.kill();
