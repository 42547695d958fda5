// Feeds each reader with damaged files. It may refuse them, but only in the ways that it promises.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { dice } from "./dice.js";
import { policyOf } from "./random.js";
import { SAMPLES } from "./samples.js";

const PIECES = [
  ...`"',;:*/\\#&!|>-~%()[]{}= \t\n\r\0`,
  ..."null true 007 1e999 -1 .. [] {} __proto__ constructor locum:admin e\u0301 \u00e9 \u{1f600} \ufeff \u2028 \u00a0 \\ud800 \\u0000 *read <<: (a+)+$ /: /{ 9999-99-99".split(
    " ",
  ),
  "\n---\n",
  " || ",
  " && ",
  "x".repeat(300),
  "[".repeat(3000),
  "(".repeat(3000),
  "a:".repeat(120),
  " ".repeat(5000),
];

function damaged(text, { below, chance, pick }) {
  const words = [...text.matchAll(/[\w/.-]+|\[[^[\]]*\]|\{[^{}]*\}/g)];
  const { index: at = 0, 0: word = "" } = pick(words) ?? {};
  const anywhere = below(text.length + 1);
  const lines = text.split("\n");
  return pick([
    () => text.slice(0, at) + pick(PIECES) + text.slice(at + word.length),
    () => text.slice(0, at) + (pick(words)?.[0] ?? "") + text.slice(at + word.length),
    () => text.slice(0, at + word.length) + pick(PIECES) + text.slice(at + word.length),
    () => text.slice(0, anywhere) + pick(PIECES) + text.slice(anywhere),
    () => text.slice(0, anywhere) + text.slice(chance(0.2) ? text.length : anywhere + below(12)),
    () => lines.toSpliced(below(lines.length), below(2), ...(chance(0.7) ? [pick(lines)] : [])).join("\n"),
  ])();
}

function damagedFiles(kind, seed) {
  const chances = dice(seed);
  const { below, chance, pick } = chances;
  const texts = { ...SAMPLES[kind] };
  for (let left = 1 + below(3); left > 0; left -= 1) {
    const name = pick(Object.keys(texts));
    texts[name] = damaged(texts[name], chances);
  }
  return Object.entries(texts).map(([name, text]) => {
    let bytes = Buffer.from(text, chance(0.03) ? pick(["utf16le", "latin1"]) : "utf8");
    if (chance(0.03)) bytes = gzipSync(bytes);
    if (chance(0.03)) bytes[below(bytes.length)] = below(256);
    return { name, bytes };
  });
}

const IMPORTERS = {
  csv: "importCsv",
  casbin: "importCasbin",
  keycloak: "importKeycloak",
  kubernetes: "importKubernetes",
};

/** Whether the files were accepted. Whatever an importer prints must be a valid policy. */
async function isAccepted(product, kind, files, folder) {
  if (kind in IMPORTERS) {
    const imported = await product[IMPORTERS[kind]](files);
    for (const { line, column, message } of imported.problems)
      assert.ok(line >= 1 && column >= 1 && !message.includes("\n"), message);
    if (!imported.sections) return assert.ok(imported.problems.some(({ severity }) => severity === "error")) ?? false;
    assert.deepEqual((await product.rehearse(policyOf(product, imported), "MERGE", {})).refusals, []);
    return true;
  }
  const path = join(folder, files[0].name);
  writeFileSync(path, files[0].bytes);
  try {
    if (kind === "scenario") return Boolean(await product.readScenario(path));
    const policy = await product.readPolicyFile(path);
    return product.faultsOf(policy, (await product.rehearse(policy.document, "MERGE", {})).refusals).length === 0;
  } catch (error) {
    if (["FileFaults", "UnreadableFile"].includes(error.name)) return false;
    throw error;
  }
}

export async function fuzz(product, kind, rounds, firstSeed = 1) {
  const folder = mkdtempSync(join(tmpdir(), "locum-fuzz-"));
  const tally = { accepted: 0, refused: 0, slowest: 0 };
  try {
    for (let seed = firstSeed; seed < firstSeed + rounds; seed += 1) {
      const files = damagedFiles(kind, seed);
      const start = performance.now();
      const accepted = await isAccepted(product, kind, files, folder).catch((error) => {
        throw new Error(`${kind}, seed ${seed}: ${error.message}`, { cause: error });
      });
      tally[accepted ? "accepted" : "refused"] += 1;
      tally.slowest = Math.max(tally.slowest, Math.round(performance.now() - start));
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  return tally;
}
