// Installs Locum as its users do, from a tarball and from a git URL, by following the manual, and then uses it.
//
//   node test/package/run.js [NODE_FOLDER...]
//
// Each folder holds another version of `node` and `npm`, on which the tarball is tried too.
import assert from "node:assert/strict";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { blocksOf, cleanEnvironment, follow, run, serve } from "./pages.js";

const root = fileURLToPath(new URL("../..", import.meta.url));
const read = (path) => readFileSync(join(root, path), "utf8");
const { devDependencies } = JSON.parse(read("package.json"));
const scratch = mkdtempSync(join(tmpdir(), "locum-package-"));
const clone = join(scratch, "locum");
const env = { ...cleanEnvironment(), npm_config_audit: "false", npm_config_fund: "false" };
const [inClone, ...readme] = blocksOf(read("README.md"));
const READY = /Press Ctrl-C/;

async function step(name, work) {
  const began = performance.now();
  await work();
  console.log(`ok  ${name} (${Math.round((performance.now() - began) / 1000)} s)`);
}

/** With what is not committed yet, so that a change can be tried before it is. */
async function makeClone() {
  const { stdout } = await run("git ls-files -z --cached --others --exclude-standard", { cwd: root });
  for (const file of stdout.split("\0").filter((file) => file && file !== "node_modules")) {
    if (existsSync(join(root, file))) cpSync(join(root, file), join(clone, file));
  }
  const commit = "git -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false commit -qm test";
  await run(`git init -q && git add -A && ${commit}`, { cwd: clone, env });
}

function emptyProject(name, path = env.PATH) {
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ private: true, type: "module" }));
  return { cwd, env: { ...env, PATH: path } };
}

/** A `java` that fails, so that `locum dev` runs in memory: a cold Neo4j can time out on a busy machine. */
function withoutJava(place) {
  const folder = join(scratch, "no-java");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "java"), "#!/bin/sh\nexit 1\n", { mode: 0o755 });
  return { ...place, env: { ...place.env, PATH: folder + delimiter + place.env.PATH } };
}

async function startFromClone() {
  assert.deepEqual(inClone.code.replace(/ *#.*/g, "").trim().split("\n"), ["npm start", "npm test"]);
  assert.match(read(".ci/run"), /^npm test$/m);
  const { output, stop } = await serve("npm start -- --port 0", withoutJava({ cwd: clone, env }), READY);
  await stop();
  assert.deepEqual(output.stderr.match(/^(Installing|Building) Locum/gm), ["Installing Locum", "Building Locum"]);
}

async function packsWhatItNeeds() {
  const { stdout, stderr } = await run("npm pack --json --pack-destination ..", { cwd: clone, env });
  assert.doesNotMatch(stderr, /Building/);
  const [{ files, filename, size }] = Object.values(JSON.parse(stdout));
  const packed = files.map(({ path }) => path);
  const needed = (await run("git ls-files cypher schema examples LICENSE", { cwd: clone })).stdout.trim().split("\n");
  assert.deepEqual(
    needed.filter((path) => !packed.includes(path)),
    [],
  );
  assert.deepEqual(
    packed.filter((path) => /^(src|test|bench|scripts|\.)|\.map$/.test(path)),
    [],
  );
  console.log(`    ${filename}: ${packed.length} files, ${(size / 1e6).toFixed(1)} MB`);
  return join(scratch, filename);
}

async function compileProgram(place) {
  const tools = ["typescript", "@types/node"].map((name) => `${name}@${devDependencies[name]}`);
  const compilerOptions = {
    ...{ target: "es2022", module: "nodenext", types: ["node"], skipLibCheck: false },
    ...{ strict: true, exactOptionalPropertyTypes: true, noUncheckedIndexedAccess: true, verbatimModuleSyntax: true },
  };
  writeFileSync(join(place.cwd, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["consumer.ts"] }));
  cpSync(new URL("consumer.ts", import.meta.url), join(place.cwd, "consumer.ts"));
  await run(`npm install --save-dev ${tools.join(" ")} && node_modules/.bin/tsc`, place);
}

async function use(place) {
  const locum = "node_modules/.bin/locum";
  const { stdout } = await run(`${locum} test node_modules/locum/examples/holiday-cover.yaml`, place);
  assert.match(stdout, /1 passed, 0 failed/);
  const { output, stop } = await serve(`${locum} dev --port 0`, withoutJava(place), READY);
  try {
    const [url, key] = [/ready at (\S+)/, /Operator key +(\S+)/].map((pattern) => pattern.exec(output.stdout)[1]);
    const script = /src="\.(\/assets\/[^"]+)"/.exec(await (await fetch(url)).text())[1];
    for (const path of [script, "/explorer/graphiql.js", "/explorer/react.js"]) {
      const response = await fetch(url + path);
      assert.ok(response.ok && (await response.text()).length > 0, path);
    }
    assert.equal((await run(`node consumer.js ${url} ${key}`, place)).stdout, "The program ran.\n");
  } finally {
    await stop();
  }
}

try {
  await makeClone();
  let tarball;
  await step("npm start, in a fresh clone, builds once", startFromClone);
  await step("npm pack", async () => (tarball = await packsWhatItNeeds()));

  const packed = emptyProject("from-tarball");
  await step("README.md, which installs the tarball", () => follow(readme, packed));
  await step("a TypeScript program compiles", () => compileProgram(packed));
  await step("locum test, locum dev and the program", () => use(packed));

  const cloned = emptyProject("from-git");
  await step("docs/installing.md, which installs the git URL", () =>
    follow(blocksOf(read("docs/installing.md")), cloned),
  );
  await step("a TypeScript program compiles", () => compileProgram(cloned));
  await step("locum test, locum dev and the program", () => use(cloned));

  for (const [i, folder] of process.argv.slice(2).entries()) {
    const other = emptyProject(`on-node-${i}`, resolve(folder) + delimiter + env.PATH);
    await step(`the tarball, on Node ${(await run("node --version", other)).stdout.trim()}`, async () => {
      await run(`npm install '${tarball}'`, other);
      cpSync(join(packed.cwd, "consumer.js"), join(other.cwd, "consumer.js"));
      await use(other);
    });
  }
} catch (error) {
  console.error(`The folders are kept in ${scratch}.`);
  throw error;
}
rmSync(scratch, { recursive: true });
