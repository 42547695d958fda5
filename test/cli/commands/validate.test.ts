import { expect, test } from "vitest";
import { example, expectCannotRun, locum } from "../../support/command.js";
import { scratchFolder } from "../../support/scratch-files.js";

const validate = (text, env?) => locum(["validate", "p.yaml"], { cwd: scratchFolder({ "p.yaml": text }), env });

test("the example is valid, with no warning", async () => {
  expect(await locum(["validate", example("policy.yaml")])).toMatchObject({ status: 0, stderr: "" });
});

test("findings are printed as text, and leave it valid", async () => {
  const { status, stdout } = await validate(`permissions: { p: {} }
roles: { a: { permissions: [p] }, "b\\e[2J": { permissions: [p] } }
delegationRules: { r: { from: a, maxDepth: 0, maxDuration: P1D } }`);
  expect(status).toBe(0);
  expect(stdout.trimEnd().split("\n")).toEqual([
    expect.stringMatching(/^p.yaml: finding: Rule "r" can never apply.*\(UNUSABLE_RULE\)$/),
    expect.stringMatching(/^p.yaml: finding: Roles "a" and "b\\u001b\[2J" .*\(EQUAL_ROLES\)$/),
    "p.yaml is valid.",
  ]);
});

test("every error comes at once, with its place and the nearest word", async () => {
  const { status, stderr } = await validate(`permissions:
  read: { delegabel: false }
roles:
  clerk: { permissions: [read, raed] }
  boss: { conditional: { read: "subject.grade > 1" } }
users:
  "e\\e[2Jve": { roles: [clrek] }
rols: {}
users: {}
`);
  expect(status).toBe(1);
  expect(stderr.trimEnd().split("\n")).toEqual(
    [
      /^p.yaml:2:11: .*delegable/,
      /^p.yaml:4:32: .*raed.*read/,
      /^p.yaml:5:32: .*subject.attrs.grade/,
      /^p.yaml:7:25: .*clerk/,
      /^p.yaml:8:1: .*roles/,
      /^p.yaml:9:1: .*duplicate/,
      /^6 errors/,
    ].map((line) => expect.stringMatching(line)),
  );
  expect(stderr).not.toContain("\x1b");
});

test("a syntax error is an invalid policy, and a missing file cannot be read", async () => {
  expect(await validate("roles: {}\n\tusers: {}")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^p.yaml:2:1: /),
  });
  expectCannotRun(await locum(["validate", "none.yaml"]), /none.yaml: there is no such file/);
});

test("warnings do not fail it, nor does being too large for one write", async () => {
  const policy = "roles: { a: {}, b: {} }\ndelegationRules: { r: { from: a } }";
  const result = await validate(policy, { LOCUM_MAX_RECORDS_PER_WRITE: "1" });
  expect(result).toMatchObject({ status: 0, stderr: expect.stringMatching(/warning: .*maxDuration/) });
});
