import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import driver from "neo4j-driver";
import { expect, onTestFinished, test } from "vitest";
import { openEngine } from "../src/engine/index.js";
import { blocksOf } from "./package/pages.js";
import { example, locum, OPERATOR_KEY, started } from "./support/command.js";
import { describeWithNeo4j, neo4j } from "./support/neo4j.js";
import { scratchFile } from "./support/scratch-files.js";

const root = new URL("../", import.meta.url);
const read = (page: string) => readFileSync(new URL(page, root), "utf8");
const blocks = (page: string, language: string) =>
  blocksOf(read(page)).flatMap((block) => (block.language === language ? [block.code] : []));

/** Sends the tour's requests to `locum serve`, and compares each answer with the one that the page shows. */
async function takeTheTour(flags, env, tenant, afterwards = async () => {}) {
  const server = await started(["serve", ...flags], { env: { ...env, LOCUM_OPERATOR_KEY: OPERATOR_KEY } });
  onTestFinished(async () => void (await server.stop()));
  const remote = { env: { LOCUM_URL: server.url, LOCUM_KEY: OPERATOR_KEY } };
  expect(await locum(["apply", example("policy.yaml"), "--tenant", tenant], remote)).toMatchObject({ status: 0 });
  const [requests, answers] = [blocks("docs/tour.md", "graphql"), blocks("docs/tour.md", "json")];
  expect([requests.length, answers.length]).toEqual([7, 7]);
  // With the Cypher, that is every block of the page.
  expect(blocksOf(read("docs/tour.md"))).toHaveLength(15);
  for (const [i, query] of requests.entries()) {
    if (query.includes("revoke(")) await afterwards();
    const response = await fetch(`${server.url}/graphql`, {
      method: "POST",
      headers: {
        authorization: `Bearer ${OPERATOR_KEY}`,
        "content-type": "application/json",
        "x-locum-tenant": tenant,
      },
      body: JSON.stringify({ query }),
    });
    expect(await response.json()).toEqual({ data: JSON.parse(answers[i]) });
  }
}

test("the tour's requests give its answers", () => takeTheTour(["--memory"], {}, "default"));

describeWithNeo4j("on Neo4j", () => {
  test("the tour's requests give its answers, and its Cypher draws the tree", async () => {
    const tenant = "tour";
    const engine = await openEngine({ neo4j });
    const database = driver.driver(neo4j.uri, driver.auth.basic(neo4j.username, neo4j.password));
    onTestFinished(async () => {
      await engine.removeTenant(tenant);
      await Promise.all([engine.close(), database.close()]);
    });
    await engine.createTenant(tenant);
    await takeTheTour([], { NEO4J_URI: neo4j.uri, NEO4J_PASSWORD: neo4j.password }, tenant, async () => {
      const [cypher] = blocks("docs/tour.md", "cypher");
      const { records } = await database.executeQuery(cypher.replace("'default'", "$tenant"), { tenant });
      const holders = records.map((record) => record.get("holders").start.properties.id);
      expect([...new Set(holders)].sort()).toEqual(["ana", "ben", "cai"]);
    });
  });
});

test("the example of docs/usage.md passes, and its rule is well formed", async () => {
  const [scenario, rule] = blocks("docs/usage.md", "yaml");
  expect(await locum(["test", scratchFile(scenario)])).toMatchObject({ status: 0 });
  expect(await locum(["validate", scratchFile(`permissions: { film:watch: {} }\n${rule}`)])).toMatchObject({
    status: 0,
  });
});

test.each(["model", "asking"])("the running example of docs/%s.md is a scenario that passes", async (page) => {
  const [opening, ...steps] = blocks(`docs/${page}.md`, "yaml");
  const file = scratchFile(opening + steps.join("").replace(/^(?=.)/gm, "  "));
  expect(await locum(["test", file])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("1 passed, 0 failed"),
  });
});

test("the example of the policy format is valid", async () => {
  expect(await locum(["validate", scratchFile(blocks("docs/policy.md", "yaml")[0])])).toMatchObject({
    status: 0,
    stderr: "",
  });
});

test("validate prints the finding that the manual shows", async () => {
  const { stdout } = await locum(["validate", "examples/policy.yaml"], { cwd: fileURLToPath(root) });
  expect(read("docs/review.md")).toContain(`$ locum validate examples/policy.yaml\n${stdout}\`\`\``);
});

test("every link between pages leads to a file and a heading", () => {
  const anchorsOf = (page: URL) =>
    Array.from(readFileSync(page, "utf8").matchAll(/^#+ (.*)$/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const pages = ["README.md", ...readdirSync(new URL("docs", root), { recursive: true }).map((name) => `docs/${name}`)];
  const broken = pages
    .filter((page) => page.endsWith(".md"))
    .flatMap((page) =>
      Array.from(read(page).matchAll(/\]\((?!https?:)([^)]+)\)/g), ([, link]) => new URL(link, new URL(page, root)))
        .filter((link) => !existsSync(link) || (link.hash !== "" && !anchorsOf(link).includes(link.hash.slice(1))))
        .map((link) => `${page}: ${link.href}`),
    );
  expect(broken).toEqual([]);
});

test("the library's example prints what it says", () => {
  const [program] = blocks("docs/library.md", "js");
  const printed = execFileSync(process.execPath, ["--input-type=module", "-e", program], {
    cwd: root,
    encoding: "utf8",
  });
  expect(program).toContain(`// ${printed}`);
});

test("the list page prints what the manual shows", { timeout: 120_000 }, () => {
  const [program] = blocks("docs/listings.md", "js");
  const printed = execFileSync(process.execPath, ["--input-type=module", "-e", program], {
    cwd: root,
    encoding: "utf8",
  });
  expect(printed).toBe(blocks("docs/listings.md", "text")[0]);
});

test("the example of purposes is a scenario that passes", async () => {
  const [scenario] = blocks("docs/purposes.md", "yaml");
  expect(await locum(["test", scratchFile(scenario)])).toMatchObject({ status: 0 });
});
