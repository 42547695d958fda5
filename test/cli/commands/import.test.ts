import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { parse } from "yaml";

const main = fileURLToPath(new URL("../../../dist/cli/main.js", import.meta.url));
const run = (input: string, ...args: string[]) =>
  spawnSync(process.execPath, [main, "import", ...args], { input, encoding: "utf8" });

it("prints the same policy as YAML and as JSON", () => {
  const policy = { locum: 1, roles: { true: {} }, users: { "007": { roles: ["true"] } } };
  const yaml = run("007 true\n", "csv", "-", "--columns", "user,role");
  expect(yaml).toMatchObject({ status: 0, stderr: "" });
  expect(parse(yaml.stdout)).toEqual(policy);
  expect(JSON.parse(run("Who,role\n007,true\n", "csv", "-", "--json", "--rename", "Who=user").stdout)).toEqual(policy);
});

it("exits 1 for a loss, unless --lossy accepts it", () => {
  const table = "role,permission\nr,locum:admin\nr,read\n";
  const stderr = expect.stringMatching(/^stdin:2:3: /);
  expect(run(table, "csv", "-")).toMatchObject({ status: 1, stdout: "", stderr });
  const lossy = run(table, "csv", "-", "--lossy");
  expect(lossy).toMatchObject({ status: 0, stderr });
  expect(parse(lossy.stdout).roles).toEqual({ r: { permissions: ["read"] } });
});

it.each([
  [["csv", "-", "--lossy"], "stdin:2:5: The role is missing."],
  [["ldap", "-"], 'Cannot import "ldap"'],
  [["keycloak", "-", "--columns", "user,role"], "--columns is for csv, not for keycloak."],
  [["csv", "missing.csv"], "Cannot read missing.csv: there is no such file."],
  [["csv", "-", "--columns", "a,b"], "--columns a,b"],
  [["csv", "-", "--encoding", "runes"], "--encoding runes"],
  [["csv", "-", "--time-zone", "Mars"], "--time-zone Mars"],
])("exits 2 with one line for %j", (args, message) => {
  const { status, stdout, stderr } = run("user,role\nana,\n", ...args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr.trimEnd().split("\n")).toEqual([expect.stringContaining(message)]);
});
