// Usage: node test/importers/run.js DATA [ROUNDS]
// Imports the public examples in DATA/{casbin,keycloak,kubernetes} with the built command, applies each policy, and
// holds its answers against the source's. Then it does the same for ROUNDS random sources of each kind.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse as parseCsv } from "csv-parse/sync";
import { parse as parseYaml } from "yaml";
import { openLocum } from "../../dist/index.js";
import * as importers from "../../dist/policy/import/index.js";
import { compareWithCasbin } from "./casbin.js";
import * as keycloak from "./keycloak.js";
import * as kubernetes from "./kubernetes.js";
import { playRounds, ROUNDS, withLocum } from "./random.js";

const [data, rounds = "300"] = process.argv.slice(2);
assert.ok(data, "Usage: node test/importers/run.js DATA [ROUNDS]");
const product = { ...importers, openLocum };
const main = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const read = (path) => readFileSync(path, "utf8");
const filesIn = (folder, ending) =>
  readdirSync(join(data, folder))
    .filter((name) => name.endsWith(ending))
    .map((name) => join(data, folder, name));
const report = (what, { asked, allowed }, more = "") =>
  console.log(`${what}: ${asked} asked, ${allowed} allowed${more}`);

/** The policy, and the places of what could not be carried over. */
function imported(args, input) {
  const run = (...more) =>
    spawnSync(process.execPath, [main, "import", ...args, ...more], { input, encoding: "utf8", maxBuffer: 1e8 });
  const strict = run();
  const { status, stdout, stderr } = strict.status === 1 ? run("--lossy") : strict;
  assert.equal(status, 0, stderr);
  const losses = [
    ...new Set(
      Array.from(stderr.matchAll(/(model|policy)\.\w+:(\d+):\d+: (?!note)/g), ([, file, line]) => `${file}:${line}`),
    ),
  ];
  assert.equal(strict.status, losses.length > 0 ? 1 : 0, strict.stderr);
  return { policy: parseYaml(stdout), losses };
}

/** The lines that allow what no file names, and those of which no file says whether they are patterns. */
const LOSSES = {
  "allowed unless denied": ["model:11"],
  "path wildcards and action regexes": ["policy:1", "policy:5"],
  "patterns in role links": [9, 13, 14, 16, 17].map((line) => `policy:${line}`),
  "* as a domain": ["policy:6"],
};
/** The ways in which applications set up the examples that leave it to them, with what is lost under each. */
const SETTINGS = {
  "patterns in role links": [
    [{ g: "exact", g2: "exact" }, []],
    [{ g: "keyMatch", g2: "keyMatch2" }, [9, 13, 14].map((line) => `policy:${line}`)],
    [{ g: "keyMatch", g2: "keyMatch3" }, [9, 16, 17].map((line) => `policy:${line}`)],
  ],
  "* as a domain": [
    [{ domain: "exact" }, []],
    [{ domain: "keyMatch2" }, []],
  ],
};

for (const pair of parseCsv(read(join(data, "casbin", "pairs.csv")), { columns: true })) {
  const [model, policy] = [pair.model, pair.policy].map((name) => join(data, "casbin", name));
  for (const [match, expected] of [[{}, LOSSES[pair.shows] ?? []], ...(SETTINGS[pair.shows] ?? [])]) {
    const flags = Object.entries(match).flatMap(([links, name]) => ["--match", `${links}=${name}`]);
    const result = imported(["casbin", model, policy, ...flags]);
    const label = ["casbin,", pair.shows, ...flags].join(" ");
    assert.deepEqual(result.losses, expected, label);
    const source = { model: read(model), policy: read(policy), match };
    const tally = await withLocum(product, result.policy, (locum) =>
      compareWithCasbin(source, locum, { hasLosses: expected.length > 0 }),
    );
    report(label, tally, expected.length > 0 ? `; not carried whole: ${expected.join(" ")}` : "");
  }
}

for (const file of filesIn("keycloak", ".json")) {
  const realm = JSON.parse(read(file));
  const probes = keycloak.probesOf(realm);
  await withLocum(product, imported(["keycloak", file]).policy, (locum) =>
    keycloak.compareWithKeycloak(realm, realm.users ?? [], locum),
  );
  const { policy } = imported(["keycloak", file, "-"], JSON.stringify(probes));
  const users = [...(realm.users ?? []), ...probes.users];
  report(
    `keycloak, ${realm.realm}`,
    await withLocum(product, policy, (locum) => keycloak.compareWithKeycloak(realm, users, locum)),
  );
}

const manifests = filesIn("kubernetes", ".yaml");
for (const files of [...manifests.map((file) => [file]), manifests]) {
  const own = files.flatMap((file) => parseYaml(read(file)).items);
  const objects = [...own, ...kubernetes.probesOf(own)];
  await withLocum(product, imported(["kubernetes", ...files]).policy, () => undefined);
  const { policy } = imported(
    ["kubernetes", ...files, "-"],
    JSON.stringify({ kind: "List", items: objects.slice(own.length) }),
  );
  const tally = await withLocum(product, kubernetes.withMembers(policy), (locum) =>
    kubernetes.compareWithKubernetes(objects, locum),
  );
  report(`kubernetes, ${own.length} objects`, tally);
}

for (const kind of Object.keys(ROUNDS)) {
  const total = await playRounds(product, kind, Number(rounds));
  report(`${kind}, ${rounds} random`, total, `; ${total.whole} carried whole`);
}
