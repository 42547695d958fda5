import { beforeEach, describe, expect, it } from "vitest";
import { finish, openEngine, OPERATOR } from "../../../src/engine/index.js";
import { splitPolicy } from "../../../src/policy/index.js";

const POLICY = {
  permissions: { edit: {} },
  roles: { author: { conditional: { edit: "resource.attrs.owner == principal.id && !has(resource.attrs.locked)" } } },
  users: { ida: { roles: ["author"] }, jon: { roles: ["author"] }, kim: {} },
  delegationRules: { cover: { from: "author" } },
  resources: { "docs/a": { attrs: { owner: "ida" } }, "docs/b": {} },
};

describe("stored resources", () => {
  let tenant;
  const apply = (document, mode = "MERGE", caller = OPERATOR) =>
    tenant.write(caller, { name: "applyPolicy", input: { document, mode } });
  const editors = (id, attrs?) =>
    finish(tenant.snapshot().whoCan("edit", { resource: { id, attrs } })).map((user) => user.id);

  beforeEach(async () => {
    const engine = await openEngine();
    tenant = await engine.tenant("default");
    expect((await apply(POLICY)).refusals).toEqual([]);
    return () => engine.close();
  });

  it("win over a check's attributes, key by key, in every kind of check", () => {
    const options = { resource: { id: "docs/a", attrs: { owner: "jon" } } };
    const snapshot = tenant.snapshot();
    const answers = (user) => [
      snapshot.can(user, "edit", options),
      snapshot.check({ user, permission: "edit", ...options }).allowed,
      snapshot.whatCan(user, options).includes("edit"),
    ];
    expect([answers("ida"), answers("jon")]).toEqual([
      [true, true, true],
      [false, false, false],
    ]);
    expect(editors("docs/a", { owner: "jon" })).toEqual(["ida"]);
    expect(editors("docs/a", { locked: true })).toEqual([]);
  });

  it("say nothing of other paths, even those below", () => {
    expect(editors("docs/a/1")).toEqual([]);
    expect(editors("docs/a/1", { owner: "jon" })).toEqual(["jon"]);
    expect(editors("docs/b", { owner: "jon" })).toEqual(["jon"]);
  });

  it("count for a deputy at once when they change, and end nothing", async () => {
    const input = { to: [{ user: "kim" }], roles: ["author"] };
    await tenant.write({ actor: "ida", user: "ida", key: null }, { name: "delegate", input });
    expect(editors("docs/a")).toEqual(["ida", "kim"]);
    expect((await apply({ resources: { "docs/a": { attrs: { owner: "jon" } } } })).ended).toEqual([]);
    expect(editors("docs/a")).toEqual(["jon"]);
  });

  it("are merged, replaced, removed and exported like other entries", async () => {
    const stored = () => tenant.snapshot().policy().resources;
    await apply({ resources: { "docs/a": { attrs: { size: null } }, "docs/b": null, "cafe\u0301": {} } });
    expect(stored()).toEqual({ "docs/a": { attrs: { size: null } }, "caf\u00e9": { attrs: {} } });
    const { revision } = tenant.snapshot();
    expect((await apply(tenant.snapshot().policy(), "REPLACE")).revision).toBe(revision);
    await apply({ permissions: { edit: {} } }, "REPLACE");
    expect(Object.keys(stored())).toHaveLength(2);
    await apply({ resources: { x: {} } }, "REPLACE");
    expect(stored()).toEqual({ x: { attrs: {} } });
  });

  it("are refused with a malformed path or entry, and from a directory feed", async () => {
    const { refusals } = await apply({ resources: { "/a": {}, "a/../b": {}, c: { attr: {} }, d: { attrs: 1 } } });
    expect(refusals.map(({ code, path }) => [code, path[2]])).toEqual(
      ["/a", "a/../b", "c", "d"].map((id) => ["INVALID", id]),
    );
    await apply({ roles: { feed: { permissions: ["locum:directory"] } }, users: { hr: { roles: ["feed"] } } });
    const byFeed = await apply({ resources: { x: {} } }, "MERGE", { actor: "hr", user: "hr", key: null });
    expect(byFeed.refusals).toMatchObject([{ code: "NOT_AUTHORIZED" }]);
  });

  it("come first when a policy is split", () => {
    const parts = splitPolicy(POLICY, "MERGE", 2);
    expect(parts[0].document).toEqual({ resources: POLICY.resources });
  });
});
