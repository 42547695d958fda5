import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { openLocum } from "../../src/index.js";
import * as importers from "../../src/policy/import/index.js";
import { faultsOf, readPolicyFile } from "../../src/policy/index.js";
import { readScenario } from "../../src/scenario/read.js";
import { rehearse } from "../../src/scenario/rehearsal.js";
import { scratchFile } from "../support/scratch-files.js";
import { fuzz } from "./damage.js";
import { filesOf, playRounds } from "./random.js";
import { SAMPLES } from "./samples.js";

const product = { ...importers, openLocum, faultsOf, readPolicyFile, readScenario, rehearse };

it.each([
  ["casbin", 30],
  ["keycloak", 10],
  ["kubernetes", 10],
])("gives the answers of random %s sources", async (kind, rounds) => {
  const { asked, allowed, whole } = await playRounds(product, kind, rounds);
  expect(Math.min(allowed, asked - allowed, whole)).toBeGreaterThan(5);
});

it.each(Object.keys(SAMPLES))("accepts or plainly refuses damaged %s files", async (kind) => {
  const { accepted, refused } = await fuzz(product, kind, 40);
  expect(Math.min(accepted, refused)).toBeGreaterThan(0);
});

const messagesOf = (reader) => async (bytes) =>
  (await reader(filesOf({ bomb: bytes }))).problems.map(({ message }) => message).join();
const thrownBy = (reader) => (bytes) => reader(scratchFile(bytes)).catch(({ message }) => message);
const YAML_READERS = Object.entries({
  keycloak: messagesOf(importers.importKeycloak),
  kubernetes: messagesOf(importers.importKubernetes),
  policy: thrownBy(readPolicyFile),
  scenario: thrownBy(readScenario),
});

// A gzip file may have many members: this one unpacks to 2 GB.
const GZIP_BOMB = Buffer.concat(Array(2000).fill(gzipSync(Buffer.alloc(1e6, "\n"))));

it.each([...YAML_READERS, ["csv", messagesOf(importers.importCsv)], ["casbin", messagesOf(importers.importCasbin)]])(
  "refuses a gzip bomb as %s",
  async (_, read) => {
    expect(await read(GZIP_BOMB)).toContain("like a gzip bomb");
  },
);

it.each(YAML_READERS)("refuses an alias bomb as %s", async (_, read) => {
  const levels = Array.from(
    { length: 12 },
    (_, level) => `a${level + 1}: &a${level + 1} [${Array(9).fill(`*a${level}`).join(", ")}]`,
  );
  expect(await read([`a0: &a0 ${"x".repeat(1000)}`, ...levels].join("\n"))).toContain("Aliases repeat more than");
});
