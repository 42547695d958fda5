import { describe, expect, it, onTestFinished } from "vitest";
import { WriteRate } from "../../src/http/write-rate.js";
import { serveOffice } from "../support/http.js";
import { codesOf } from "../support/office.js";

describe("the write rate", () => {
  it("allows a second's worth at once, for each key, and fills evenly", () => {
    let now = 0;
    const rate = new WriteRate(50, () => now);
    expect([rate.allows("a", 49), rate.allows("a", 2), rate.allows("a", 1), rate.allows("a", 1)]).toEqual([
      true,
      false,
      true,
      false,
    ]);
    expect(rate.allows("b", 50)).toBe(true);
    now = 100;
    expect([rate.allows("a", 6), rate.allows("a", 5)]).toEqual([false, true]);
    now = 1_050;
    expect(rate.allows("a", 50)).toBe(false);
    now = 60_000;
    expect([rate.allows("a", 51), rate.allows("a", 50)]).toEqual([false, true]);
  });

  it("counts each mutation of a caller with no built-in permission", async () => {
    const office = await serveOffice({ writesPerSecond: 2 });
    onTestFinished(() => office.close());
    const three = (prefix) =>
      `mutation { ${[1, 2, 3].map((i) => `s${i}: openSession(input: { id: "${prefix}${i}" }) { ok }`).join(" ")} }`;
    const ben = await office.keyOf("ben");
    const refused = await office.ask(ben, three("ben"));
    expect([refused.status, codesOf(refused), refused.headers.get("retry-after")]).toEqual([
      429,
      ["LIMIT_EXCEEDED"],
      "1",
    ]);
    expect(refused.errors[0].message).toContain("2 writes a second");
    expect(office.tenant.snapshot().state.sessions.size).toBe(0);

    expect((await office.ask(ben, "{ a: revision b: revision c: revision }")).status).toBe(200);
    expect((await office.ask(await office.keyOf("has-feedback"), three("feed"))).status).toBe(200);
    expect((await office.ask({ ...office.operator, "x-locum-user": "ben" }, three("acting"))).status).toBe(200);
  });
});
