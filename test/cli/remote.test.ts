import { afterAll, beforeAll, expect, test } from "vitest";
import { example, expectCannotRun, heldPort, locum, OPERATOR_KEY, started } from "../support/command.js";
import { scratchFolder } from "../support/scratch-files.js";

const limit = { LOCUM_MAX_RECORDS_PER_WRITE: "10" };
let server;
beforeAll(async () => {
  const env = { LOCUM_OPERATOR_KEY: OPERATOR_KEY, ...limit };
  server = await started(["serve", "--memory", "--policy", example("policy.yaml")], { env });
});
afterAll(() => server?.stop());

const run = (args, env = {}, cwd?) =>
  locum(args, { cwd, env: { LOCUM_URL: server.url, LOCUM_KEY: OPERATOR_KEY, ...limit, ...env } });
const apply = (text, ...flags) => run(["apply", "p.yaml", ...flags], {}, scratchFolder({ "p.yaml": text }));

async function ask(query, tenant = "default") {
  const headers = {
    authorization: `Bearer ${OPERATOR_KEY}`,
    "content-type": "application/json",
    "x-locum-tenant": tenant,
  };
  const response = await fetch(`${server.url}/graphql`, { method: "POST", headers, body: JSON.stringify({ query }) });
  return (await response.json()).data;
}

test("check answers by its exit code, and says why", async () => {
  const allowed = await run(["check", "ana", "invoice:approve", "--resource", "eu/1"], {
    LOCUM_URL: `${server.url}/graphql`,
  });
  expect(allowed).toMatchObject({ status: 0, stdout: expect.stringMatching(/^allowed: .*manager/) });
  expect(await run(["check", "ben", "invoice:approve"])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^denied: /),
  });
});

test.each([
  [[], { LOCUM_KEY: "" }, /LOCUM_KEY is not set/],
  [[], { LOCUM_KEY: "wrong" }, /does not accept the key/],
  [[], { LOCUM_URL: "no url" }, /LOCUM_URL/],
  [["--tenant", "nobody"], {}, /nobody/],
  [["--resource", "a/../b"], {}, /INVALID/],
])("check %j with %j cannot run", async (args, env, words) => {
  expectCannotRun(await run(["check", "ana", "invoice:read", ...args], env), words);
});

test("a Locum that is down gives one line", async () => {
  const LOCUM_URL = `http://127.0.0.1:${await heldPort()}`;
  expectCannotRun(await run(["apply", example("policy.yaml")], { LOCUM_URL }), /Cannot reach Locum/);
});

test("a refused policy has its errors at their lines, and neither it nor a dry run changes anything", async () => {
  const before = await ask("{ revision }");
  const broken = await apply("users:\n  eve: { roles: [clerk, managr] }\n  fay: { rols: [] }");
  expect(broken).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^p.yaml:2:25: .*manager.*\np.yaml:3:10: /),
  });
  expect((await apply("users:\n  eve: {}\n  eve: {}")).status).toBe(1);
  const dry = await apply("users: { ana: {} }", "--replace", "--dry-run");
  expect(dry).toMatchObject({ status: 0, stdout: expect.stringContaining("user:dee/cashier: ") });
  expect(await ask("{ revision }")).toEqual(before);
});

test("a policy too large for one write is checked whole, then applied in parts", async () => {
  await ask('mutation { createTenant(input: { id: "large" }) { ok } }');
  await ask('mutation { putRole(input: { id: "r" }) { ok } putUser(input: { id: "leaver" }) { ok } }', "large");
  const users = `users:\n${Array.from({ length: 12 }, (_, i) => `  u${i}: { roles: [r] }\n`).join("")}`;
  const count = async () => (await ask("{ users { totalCount } }", "large")).users.totalCount;

  const crowded = await apply(
    `${users}constraints: { few: { kind: MAX_HOLDERS, role: r, max: 11 } }`,
    "--tenant",
    "large",
  );
  expect(crowded).toMatchObject({ status: 1, stderr: expect.stringContaining("CONSTRAINT_VIOLATED") });
  expect(await count()).toBe(1);
  const applied = await apply(users, "--tenant", "large", "--replace");
  expect(applied).toMatchObject({ status: 0, stdout: expect.stringContaining("12 made") });
  expect(await count()).toBe(12);
  expect((await apply(users, "--tenant", "large")).stdout).toContain("nothing changed");
});

test("a key is created, used, listed and revoked", async () => {
  const secret = (await run(["keys", "create", "ana", "--name", "lap\x1btop"])).stdout.trim();
  const asAna = (args) => run(args, { LOCUM_KEY: secret });
  expect((await asAna(["check", "ana", "invoice:read"])).status).toBe(0);
  expect((await asAna(["keys", "create", "ben"])).status).toBe(1);

  expectCannotRun(await run(["keys", "create", "ana", "--tenant", "nobody"]), /no tenant/);
  const { stdout } = await run(["keys", "list"]);
  expect(stdout).not.toContain(secret);
  const [, id] = /^(\S+) +ana .*lap\\u001btop$/m.exec(stdout);
  expect((await run(["keys", "revoke", id])).status).toBe(0);
  expect((await run(["keys", "revoke", id])).status).toBe(1);
  expectCannotRun(await asAna(["check", "ana", "invoice:read"]), /does not accept the key/);
});
