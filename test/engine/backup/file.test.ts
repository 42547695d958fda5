import { gzipSync } from "node:zlib";
import { beforeAll, expect, it } from "vitest";
import { checkBackup, failureLine, openEngine } from "../../../src/engine/index.js";
import { backupOf, fileOf, linesOf } from "../../support/backups.js";
import { lending, must, POLICY, send } from "../../support/stores.js";

let whole: Buffer;
beforeAll(async () => {
  const engine = await openEngine();
  const tenant = await engine.tenant("default");
  await must(tenant, null, "applyPolicy", { document: { ...POLICY, groups: { "é😀": { users: ["cy"] } } } });
  await must(tenant, "ana", "delegate", lending("a", "ben"));
  await send(tenant, "cy", "revoke", { id: "a" });
  whole = await backupOf(tenant);
  await engine.close();
});

async function refusalOf(file: Buffer | string) {
  const error = await checkBackup([Buffer.from(file)]).then(
    () => expect.unreachable("It was accepted."),
    (error) => error,
  );
  expect(error.code, error.stack).toBe("INVALID");
  return error.message;
}

it("is read the same however it arrives", async () => {
  const summary = await checkBackup([whole]);
  expect(summary).toMatchObject({ from: "default", users: 5, grants: 2, keys: 0, events: 4 });
  expect(await checkBackup([...whole].map((byte) => Buffer.of(byte)))).toEqual(summary);
  expect(fileOf(linesOf(whole))).toEqual(whole);
});

it("is refused wherever it is cut", async () => {
  const ends = [...whole.keys()].filter((i) => i > 0 && (i % 397 === 1 || whole[i - 1] === 10 || whole[i] === 10));
  for (const end of ends) expect(await refusalOf(whole.subarray(0, end))).toMatch(/cut short/);
});

it("is refused whichever byte is altered", async () => {
  for (let i = 0; i < whole.length; i += i < 200 || i > whole.length - 120 ? 3 : 101) {
    const altered = Buffer.from(whole);
    altered[i] ^= 1 << (i % 8);
    expect(await refusalOf(altered)).toMatch(/altered|cut short|no backup|Upgrade Locum/);
  }
});

it.each([
  ["nothing", () => "", /is empty/],
  ["a policy", () => "roles: {}\n", /no backup of Locum's/],
  ["gzip", () => gzipSync(whole), /gzip/],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le"), /byte order mark/],
  ["CR LF", (text) => text.replaceAll("\n", "\r\n"), /CR LF/],
  ["CR alone", (text) => text.replaceAll("\n", "\r"), /end in CR/],
  ["two backups", (text) => text + text, /follows its checksum/],
  ["a line left out", (text) => text.replace(/\n.*"di".*/, ""), /does not match its checksum/],
  [
    "a promotion",
    (text) => text.replace('"holder":{"kind":"USER","id":"ben"}', '"holder":{"kind":"USER","id":"ed"}'),
    /checksum/,
  ],
  ["one that failed", (text) => text.replace(/{"end".*\n/, failureLine("Neo4j is away.")), /not whole: Neo4j is away/],
  ["a newer layout", () => '{"locumBackup":2}\nanything', /file version 2.*Upgrade Locum/],
  ["a newer format", (text) => text.replace(/"format":\d+/, '"format":999'), /format 999.*Upgrade Locum/],
])("says what is wrong with %s", async (_, change, words) => {
  expect(await refusalOf(change(whole.toString()))).toMatch(words);
});

const without = (id) => (lines) => lines.filter(({ record }) => record?.id !== id);
const editing = (id, fields) => (lines) =>
  lines.map((line) =>
    line.record?.id === id && line.table !== "receipts" ? { ...line, record: { ...line.record, ...fields } } : line,
  );

it.each([
  ["an unknown field", editing("ana", { lockedOut: true }), /^Line 2 .*lockedOut/],
  ["a wrong type", editing("ana", { disabled: "no" }), /^Line 2 .*users.disabled/],
  ["an unknown line", (lines) => [...lines, { secret: 1 }], /no known kind/],
  ["a record twice", (lines) => lines.toSpliced(1, 0, lines[1]), /"ana" is in users twice/],
  ["a missing group", without("é😀"), /lacks "é😀" in groups/],
  ["a missing source", without("user:ana/manager"), /lacks the source of "a"/],
  ["a cycle", editing("a", { source: "a" }), /lacks the source of "a"/],
  ["no log", (lines) => lines.filter((line) => line.locumBackup || line.record), /lacks the event/],
  ["a gap in the log", (lines) => lines.filter(({ event }) => event?.position !== 3), /before any event/],
  ["another head", ([header, ...rest]) => [{ ...header, token: "0".repeat(24) }, ...rest], /Event 2 is not the next/],
])("refuses %s, though the checksum is true", async (_, change, words) => {
  expect(await refusalOf(fileOf(change(linesOf(whole))))).toMatch(words);
});
