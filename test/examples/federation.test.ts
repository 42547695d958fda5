import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { example } from "../support/command.js";

test("the walk-through gets each answer that it tells of, and then stops", async () => {
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [example("federation/run.js")]);
  expect(stderr).toBe("");
  expect(stdout).toContain('"approvedBy":{"email":"bot@example.com"},"approvedFor":{"email":"ana@example.com"}');
  expect(stdout).toMatch(/All 16 steps went as told\.\n$/);
});
