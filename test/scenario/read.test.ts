import { join } from "node:path";
import { expect, test } from "vitest";
import { readScenario } from "../../src/scenario/index.js";
import { faultsFrom, scratchFile, scratchFolder } from "../support/scratch-files.js";

test.each([
  ["{ delgate: {} }", /^3:7 Unknown key "delgate".*"delegate"/],
  ["{ delegate: { rols: [a] } }", /^3:19 Unknown key "rols".*"roles"/],
  ["{ delegate: { to: [{ usr: a }] } }", /Unknown key "usr".*"user"/],
  ["{ delegate: {}, expcet: {} }", /^3:21 .*"expect"/],
  ["{ delegate: {}, refused: CYCEL }", /^3:30 .*"CYCLE"/],
  ["{ delegate: {}, refused: CYCLE, error: INVALID }", /not both/],
  ["{ delegate: {}, refused: }", /refused must be/],
  ["{ delegate: {}, dryRun: yes }", /true or false/],
  ["{ delegate: {}, expect: }", /expect must be a map/],
  ["{ delegate: {}, as: }", /as must be text/],
  ["{ delegate: {}, allow: { a: [p] } }", /two steps/],
  ["{ delegate: {}, resource: { id: x } }", /Unknown key "resource"/],
  ["{ as: ana }", /does nothing/],
  ["allow", /must be a map/],
  ["{ allow: { ana: p } }", /list of permissions/],
  ["{ allow: [ana] }", /must map users/],
  ["{ allow: { a: [p] }, expect: { allowed: true } }", /Unknown key "expect"/],
  ["{ deny: { a: [p] }, resource: { path: x } }", /Unknown key "path"/],
  ["{ check: { user: a, permission: p }, refused: true }", /Unknown key "refused"/],
  ["{ clock: 2029-12-31T00:00:00Z }", /only forwards/],
  ["{ clock: 2031-01-01 }", /with an offset/],
  ["{ clock: 2031-01-01T00:00:00Z, expect: {} }", /Unknown key "expect"/],
])("the step %s is malformed", async (step, fault) => {
  const file = scratchFile(`start: 2030-01-01T00:00:00Z\nsteps:\n  - ${step}`);
  expect(await faultsFrom(readScenario(file))).toContainEqual(expect.stringMatching(fault));
});

test("all faults come at once", async () => {
  const faults = await faultsFrom(readScenario(scratchFile("nmae: x\npolicy: ./none.yaml\nstart: today\nsteps: []")));
  expect(faults).toEqual(
    [/^1:1 .*"name"/, /^2:9 .*no such file/, /^3:8 start/, /^4:1 .*steps/].map((each) => expect.stringMatching(each)),
  );
});

test("a malformed scenario has its policy's faults too", async () => {
  const faults = await faultsFrom(
    readScenario(scratchFile("policy: { rols: {} }\nsteps: [alow: {}]\nname: a\nname: b")),
  );
  expect(faults).toEqual(
    [/^1:11 .*"roles"/, /^2:9 .*"allow"/, /^4:1 .*duplicate/].map((each) => expect.stringMatching(each)),
  );
});

test("a policy's syntax errors are in its own file", async () => {
  const folder = scratchFolder({ "s.yaml": "policy: p.yaml\nsteps: [deny: { a: [p] }]", "p.yaml": "a: 1\na: 2" });
  await expect(readScenario(join(folder, "s.yaml"))).rejects.toThrow(`${join(folder, "p.yaml")}:2:1: `);
});
