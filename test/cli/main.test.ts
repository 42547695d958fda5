import { expect, test } from "vitest";
import { expectCannotRun, locum } from "../support/command.js";

test.each([
  "",
  "dev",
  "serve",
  "test",
  "validate",
  "apply",
  "check",
  "keys",
  "keys create",
  "keys list",
  "keys revoke",
])("locum %s --help gives an example", async (command) => {
  const result = await locum([...command.split(" ").filter(Boolean), "--help"]);
  expect(result).toMatchObject({ status: 0, stderr: "", stdout: expect.stringContaining("Example:") });
});

test.each([
  [["valdate"], /unknown command.*validate/],
  [["validate"], /missing required argument/],
  [["serve", "--prot", "1"], /unknown option/],
  [["serve", "--port", "70000"], /from 0 to 65535/],
  [["check", "a", "b", "--context", "[1]"], /JSON object/],
  [["validate", "a\x1b[2J\nb"], /^Cannot read a\\u001b\[2J\\u000ab: /],
])("%j is a usage error", async (args, words) => {
  expectCannotRun(await locum(args), words);
});
