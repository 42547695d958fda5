import { once } from "node:events";
import { request as httpRequest } from "node:http";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { checkBackup, POWERS } from "../../src/engine/index.js";
import { startFirm } from "../gateway/firm.js";
import { backupOf } from "../support/backups.js";
import { locum } from "../support/command.js";
import { serveOffice } from "../support/http.js";
import { holderOf } from "../support/office.js";
import { scratchFolder } from "../support/scratch-files.js";

let office: Awaited<ReturnType<typeof serveOffice>>;
beforeAll(async () => void (office = await serveOffice()));
afterAll(() => office?.close());

const get = (headers) => fetch(`${office.server.url}/backup`, { headers });
const into = async (id) => (await office.engine.createTenant(id), { ...office.operator, "x-locum-tenant": id });

it("gives a backup to the operator and to administrators, as themselves, and to nobody else", async () => {
  const admin = await office.keyOf("has-admin");
  for (const headers of [office.operator, admin]) {
    const response = await get(headers);
    expect(response.headers.get("content-type")).toBe("application/x-ndjson");
    expect(await checkBackup([Buffer.from(await response.arrayBuffer())])).toMatchObject({ from: "office" });
  }
  expect((await get({})).status).toBe(401);
  const others = ["ana", ...POWERS.filter((power) => power !== "locum:admin").map(holderOf)];
  for (const headers of [
    ...(await Promise.all(others.map((user) => office.keyOf(user)))),
    { ...office.operator, "x-locum-user": "has-admin" },
    { ...admin, "x-locum-user": "ana" },
    { ...admin, "x-locum-tenant": "default" },
  ]) {
    expect((await get(headers)).status).toBe(403);
  }
  expect((await office.post(office.operator, "", "/backup")).status).toBe(405);
});

it("lets only the operator restore", async () => {
  const file = await backupOf(office.tenant);
  const operator = await into("copy");
  expect((await office.post({}, file, "/restore")).status).toBe(401);
  for (const headers of [await office.keyOf("has-admin"), { ...operator, "x-locum-user": "ana" }]) {
    expect((await office.post(headers, file, "/restore")).status).toBe(403);
  }
  const cut = await office.post(operator, file.subarray(0, -1), "/restore");
  expect(cut).toMatchObject({ status: 400, errors: [{ extensions: { code: "INVALID" } }] });
  expect(await office.post(operator, file, "/restore")).toMatchObject({ status: 200, tenant: "copy", from: "office" });
  expect((await office.ask(operator, '{ grant(id: "to-cy") { depth } }')).data).toEqual({ grant: { depth: 2 } });
});

it("has both routes under /locum on a gateway, where the commands find them", async () => {
  const firm = await startFirm();
  onTestFinished(() => firm.close());
  const { url } = firm.server;
  const cwd = scratchFolder();
  const run = (...args) => locum(args, { cwd, env: { LOCUM_URL: `${url}/locum`, LOCUM_KEY: "operator" } });
  expect(await run("backup", "--output", "file")).toMatchObject({ status: 0 });
  expect(await run("restore", "file", "--tenant", "copy", "--create")).toMatchObject({ status: 0 });
  expect((await firm.engine.tenant("copy")).snapshot().revision).toBe(firm.tenant.snapshot().revision);
  // The gateway lets anonymous callers in at /graphql, and nowhere else.
  expect((await fetch(`${url}/locum/backup`)).status).toBe(401);
  expect((await fetch(`${url}/locum/restore`, { method: "POST" })).status).toBe(401);
});

async function makeBulky() {
  const entries = Array.from({ length: 200 }, (_, i) => [`r${i}`, { attrs: { text: "x".repeat(50_000) } }]);
  await office.write(null, "applyPolicy", { document: { resources: Object.fromEntries(entries) } });
}

it("stops a backup when its key is revoked", async () => {
  await makeBulky();
  const admin = await office.keyOf("has-admin");
  const response = await get(admin);
  await office.write(null, "revokeKey", { id: admin.authorization.split("_")[2] });
  await expect(checkBackup([Buffer.from(await response.arrayBuffer())])).rejects.toThrow(/not whole: The key is/);
});

it("empties the tenant when the sender hangs up", async () => {
  await makeBulky();
  const headers = await into("dropped");
  const status = async () => (await office.ask(headers, "{ revision }")).status;
  const request = httpRequest(`${office.server.url}/restore`, { method: "POST", headers });
  request.write((await backupOf(office.tenant)).subarray(0, 3_000_000));
  await expect.poll(status, { timeout: 30_000 }).toBe(503);
  await once(request.destroy(), "error");
  await expect.poll(status, { timeout: 30_000 }).toBe(200);
  expect((await office.ask(headers, "{ revision }")).data.revision).toMatch(/^0-/);
});
