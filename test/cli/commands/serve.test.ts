import { expect, onTestFinished, test } from "vitest";
import { example, expectCannotRun, heldPort, locum, OPERATOR_KEY, started } from "../../support/command.js";
import { AUDIENCE, startIdentityProvider } from "../../support/identity-provider.js";
import { describeWithNeo4j, neo4j } from "../../support/neo4j.js";
import { scratchFolder } from "../../support/scratch-files.js";

const signIn = { LOCUM_OPERATOR_KEY: OPERATOR_KEY };
const serve = (args, env = {}, cwd?) => locum(["serve", "--port", "0", ...args], { env: { ...signIn, ...env }, cwd });

test.each([
  [[], {}, /NEO4J_URI.*--memory/],
  [["--memory"], { LOCUM_OPERATOR_KEY: "" }, /LOCUM_OPERATOR_KEY is not set/],
  [["--memory"], { LOCUM_OPERATOR_KEY: "two words" }, /LOCUM_OPERATOR_KEY must be/],
  [[], { NEO4J_URI: "not a uri" }, /NEO4J_URI must be/],
  [["--memory"], { LOCUM_OIDC_ISSUER: "x" }, /LOCUM_OIDC_ISSUER/],
  [["--memory"], { LOCUM_CORS_ORIGINS: "x" }, /LOCUM_CORS_ORIGINS/],
  [["--memory"], { LOCUM_MAX_STALENESS: "10s" }, /LOCUM_MAX_STALENESS/],
  [["--memory"], { LOCUM_MAX_STALENESS: "PT0S" }, /LOCUM_MAX_STALENESS/],
  [["--memory"], { LOCUM_MAX_PAGE_SIZE: "lots" }, /LOCUM_MAX_PAGE_SIZE/],
  [["--memory"], { LOCUM_MAX_PAGESIZE: "5" }, /Did you mean LOCUM_MAX_PAGE_SIZE/],
  [["--memory", "--host", ""], {}, /--host/],
  [["--memory", "--policy", "none.yaml"], {}, /none.yaml/],
])("%j with %j cannot run", async (args, env, words) => {
  expectCannotRun(await serve(args, env), words);
});

test("a busy port, a missing password and a Neo4j that is down each give one line", async () => {
  const port = await heldPort();
  const NEO4J_URI = `bolt://127.0.0.1:${port}`;
  expectCannotRun(await serve(["--memory", "--port", `${port}`]), new RegExp(`${port}.*in use`));
  expectCannotRun(await serve([], { NEO4J_URI }), /NEO4J_PASSWORD/);
  expectCannotRun(await serve([], { NEO4J_URI, NEO4J_PASSWORD: "password" }), /Neo4j/);
});

test("a broken policy gives all its errors, and nothing is served", async () => {
  const cwd = scratchFolder({ "p.yaml": "roles:\n  a: { juniors: [x] }\n  b: { junors: [] }" });
  const result = await serve(["--memory", "--policy", "p.yaml"], {}, cwd);
  expect(result).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/^p.yaml:2:18: .*\np.yaml:3:8: /),
  });
});

test("limits come from flags and variables, logs are JSON, and it stops cleanly", async () => {
  const server = await started(["serve", "--memory", "--max-page-size", "7"], {
    env: { ...signIn, LOCUM_MAX_PAGE_SIZE: "9", LOCUM_MAX_ID_LENGTH: "3", LOCUM_MAX_STALENESS: "PT0.5S" },
  });
  onTestFinished(() => server.stop());
  const ask = async (query) => {
    const headers = { authorization: `Bearer ${OPERATOR_KEY}`, "content-type": "application/json" };
    return (await fetch(`${server.url}/graphql`, { method: "POST", headers, body: JSON.stringify({ query }) })).text();
  };
  expect(await ask("{ users(first: 8) { totalCount } }")).toContain("limit of 7");
  expect(await ask('mutation { putUser(input: { id: "long" }) { refusals { message } } }')).toContain("limit of 3");

  const { status, stdout, stderr } = await server.stop();
  expect({ status, stdout }).toEqual({ status: 0, stdout: `Locum is ready at ${server.url}\n` });
  for (const line of stderr.trimEnd().split("\n")) expect(JSON.parse(line)).toHaveProperty("level");
  expect(stderr).not.toContain(OPERATOR_KEY);
});

test("OIDC alone is a way to sign in", async () => {
  const provider = await startIdentityProvider(["ana"]);
  onTestFinished(() => provider.close());
  const origin = "https://app.example.com";
  const server = await started(["serve", "--memory", "--policy", example("policy.yaml"), "--user-type", "Account"], {
    env: {
      LOCUM_OPERATOR_KEY: "",
      LOCUM_OIDC_ISSUER: provider.issuer,
      LOCUM_OIDC_AUDIENCE: AUDIENCE,
      LOCUM_CORS_ORIGINS: origin,
    },
  });
  onTestFinished(() => server.stop());
  const response = await fetch(`${server.url}/subgraph`, {
    method: "POST",
    headers: { origin, authorization: `Bearer ${await provider.issue("ana")}`, "content-type": "application/json" },
    body: JSON.stringify({ query: '{ locumMe { id } __type(name: "Account") { kind } }' }),
  });
  expect(await response.json()).toEqual({ data: { locumMe: { id: "ana" }, __type: { kind: "OBJECT" } } });
  expect(response.headers.get("access-control-allow-origin")).toBe(origin);
});

describeWithNeo4j("with Neo4j", () => {
  test("a wrong password gives one line", async () => {
    // Of a user who does not exist, so that Neo4j does not lock the real one out.
    const env = { NEO4J_URI: neo4j.uri, NEO4J_USERNAME: "nobody", NEO4J_PASSWORD: "not-the-password" };
    expectCannotRun(await serve([], env), /password/i);
  });
});
