import { expect, test } from "vitest";
import { readPolicyFile } from "../../src/policy/index.js";
import { scratchFile } from "../support/scratch-files.js";

test("ids keep their spelling, while numbers and attributes keep their type", async () => {
  const { document } = await readPolicyFile(
    scratchFile(`
locum: 1
roles: { max: { permissions: [007, 1.10, 1e3, true], conditional: { max: true } } }
users: { 0x1F: { name: 42, disabled: true, attrs: { grade: 07, tags: [1] } } }
assignments: { a: { to: { user: 0x1F }, role: max, scope: 2030, mobile: false } }
delegationRules: { r: { from: 007, maxDepth: 2, maxWidth: null, to: { inScope: true } } }`),
  );
  expect(document).toEqual({
    locum: 1,
    roles: { max: { permissions: ["007", "1.10", "1e3", "true"], conditional: { max: "true" } } },
    users: { "0x1F": { name: "42", disabled: true, attrs: { grade: 7, tags: [1] } } },
    assignments: { a: { to: { user: "0x1F" }, role: "max", scope: "2030", mobile: false } },
    delegationRules: { r: { from: "007", maxDepth: 2, maxWidth: null, to: { inScope: true } } },
  });
});

test("an entry left empty is a removal, with a warning", async () => {
  const policy = await readPolicyFile(scratchFile("roles:\n  clerk:\n  gone: null\n"));
  expect(policy.document).toEqual({ roles: { clerk: null, gone: null } });
  expect(policy.warnings).toMatchObject([{ line: 2, column: 3, message: expect.stringContaining("removes it") }]);
  expect(policy.locate(["document", "roles", "gone"])).toMatchObject({ line: 3, column: 3 });
});
