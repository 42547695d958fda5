import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, test } from "vitest";
import { backupOf } from "../../support/backups.js";
import { expectCannotRun, locum } from "../../support/command.js";
import { OPERATOR_KEY, serveOffice } from "../../support/http.js";
import { scratchFolder } from "../../support/scratch-files.js";

let office: Awaited<ReturnType<typeof serveOffice>>;
beforeAll(async () => void (office = await serveOffice()));
afterAll(() => office?.close());

const run = (cwd, ...args) => locum(args, { cwd, env: { LOCUM_URL: office.server.url, LOCUM_KEY: OPERATOR_KEY } });

test("a tenant goes to a file, or to standard output, and comes back under any name", async () => {
  const cwd = scratchFolder();
  const [toFile, piped] = await Promise.all([
    run(cwd, "backup", "--tenant", "office", "-o", "office.backup"),
    run(cwd, "backup", "--tenant", "office"),
  ]);
  expect([toFile.status, piped.status]).toEqual([0, 0]);
  expect(readFileSync(join(cwd, "office.backup"), "utf8")).toBe(piped.stdout);
  if (process.platform !== "win32") expect(statSync(join(cwd, "office.backup")).mode & 0o777).toBe(0o600);
  writeFileSync(join(cwd, "office.gz"), gzipSync(piped.stdout));

  const [fresh, made, missing, full] = await Promise.all([
    run(cwd, "restore", "office.backup"),
    run(cwd, "restore", "office.gz", "--tenant", "copy", "--create"),
    run(cwd, "restore", "office.backup", "--tenant", "nobody"),
    run(cwd, "restore", "office.backup", "--tenant", "office"),
  ]);
  expect(fresh).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Restored into "default" .* "office"/) });
  expect(made.status).toBe(0);
  for (const id of ["default", "copy"]) {
    expect((await office.engine.tenant(id)).snapshot().revision).toBe(office.tenant.snapshot().revision);
  }
  expectCannotRun(missing, /no tenant "nobody".*--create/);
  expect(full).toMatchObject({ status: 1, stderr: expect.stringContaining("is not empty") });
});

test("a failed backup leaves the last one, and a cut one is refused", async () => {
  const cut = (await backupOf(office.tenant)).subarray(0, -100);
  const cwd = scratchFolder({ last: "last night's", cut });
  const [failed, refused, checked] = await Promise.all([
    run(cwd, "backup", "--tenant", "nobody", "-o", "last"),
    run(cwd, "restore", "cut", "--tenant", "unmade", "--create"),
    run(cwd, "restore", "cut", "--check"),
  ]);
  expectCannotRun(failed, /no tenant "nobody"/);
  expect(readdirSync(cwd).sort()).toEqual(["cut", "last"]);
  expect(readFileSync(join(cwd, "last"), "utf8")).toBe("last night's");
  for (const each of [refused, checked])
    expect(each).toMatchObject({ status: 1, stderr: expect.stringContaining("cut short") });
  await expect(office.engine.tenant("unmade")).rejects.toMatchObject({ code: "NOT_FOUND" });
});
