import { expect, it, onTestFinished } from "vitest";
import { codesOf, idsOf, openOffice, ROOT } from "../../support/office.js";
import { describeEachStore, engineFor, newTenantId } from "../../support/stores.js";

const OPTION = `source { id } rule roles { id } topRoles { id } abilities { id } permissions { id } modes recipients
  maxFurtherSteps maxDuration latestUntil needsAcceptance approver { id }`;
const ids = (...list) => list.map((id) => ({ id }));

describeEachStore("what a front end offers", (store) => {
  async function office() {
    const id = newTenantId();
    onTestFinished(async () => void (await store().drop(id)));
    return openOffice(await engineFor({ store: store() }), id);
  }

  it("lists what may be lent, and on what terms", async () => {
    const { run, data, write } = await office();
    const optionsOf = async (user, args = "") =>
      (await data(user, `{ delegationOptions${args} { ${OPTION} } }`)).delegationOptions;
    await write("ana", "changeValidity", { id: "to-ben", validity: { until: "2030-02-01T00:00:00Z" } });
    expect(await optionsOf("ben")).toEqual([
      {
        ...{ source: { id: "to-ben" }, rule: "cover", roles: ids("clerk", "manager"), topRoles: ids("manager") },
        ...{ abilities: [], permissions: ids("approve", "read"), modes: ["GRANT"], recipients: ["USER", "GROUP"] },
        ...{
          maxFurtherSteps: 2,
          maxDuration: null,
          latestUntil: "2030-02-01T00:00:00Z",
          needsAcceptance: false,
          approver: null,
        },
      },
    ]);
    // The parts of an ability pass only together.
    expect(await optionsOf("gus")).toMatchObject([
      { abilities: ids("settle"), permissions: [], approver: { id: "controller" } },
    ]);
    expect([await optionsOf("cy"), await optionsOf("eve"), await optionsOf("nobody")]).toEqual([[], [], []]);
    expect(await optionsOf(null, '(onBehalfOf: "ben")')).toEqual(await optionsOf("ben"));
    expect(codesOf(await run(null, "{ delegationOptions { rule } }"))).toEqual(["INVALID"]);
    expect(codesOf(await run(null, '{ delegationOptions(onBehalfOf: "nobody") { rule } }'))).toEqual(["NOT_FOUND"]);

    await write(null, "suspend", { holder: { user: "ben" }, items: { permissions: ["approve"] } });
    expect(await optionsOf("ben")).toMatchObject([{ roles: ids("clerk"), permissions: ids("read") }]);

    await write(null, "putAdminRule", {
      id: "desk",
      by: "controller",
      can: ["DELEGATE_FOR"],
      over: { roles: ["clerk"] },
    });
    expect(await optionsOf("fay", '(onBehalfOf: "ana")')).toMatchObject([
      { roles: ids("clerk"), permissions: ids("read") },
    ]);
    expect(codesOf(await run("fay", '{ delegationOptions(onBehalfOf: "ana") { source { scope } } }'))).toEqual([
      "FORBIDDEN",
    ]);
  });

  it("offers a rule whose width is used up only if that ends", async () => {
    const { data, write } = await office();
    const rules = async () => (await data("gus", "{ delegationOptions { rule } }")).delegationOptions;
    await write(null, "putDelegationRule", { id: "till", from: "cashier", approver: "controller", maxWidth: 1 });
    expect(await rules()).toEqual([]);
    await write("gus", "changeValidity", { id: "to-dee-pending", validity: { for: "P7D" } });
    expect(await rules()).toEqual([{ rule: "till" }]);
  });

  it("puts a delegation in the inbox of each who has yet to consent", async () => {
    const { data, write } = await office();
    await write(null, "putDelegationRule", { id: "till", from: "cashier", approver: "controller", acceptance: true });
    await write("gus", "delegate", { id: "both", to: [{ user: "eve" }], roles: ["cashier"] });
    const inbox = async (user) => {
      const { nodes } = (await data(user, "{ inbox { nodes { id ... on Delegation { actions } } } }")).inbox;
      return nodes.map(({ id, actions }) => `${id}: ${actions.join(" ")}`);
    };
    expect(await inbox("eve")).toEqual(["both: accept decline relinquish"]);
    expect(await inbox("fay")).toEqual(["both: approve decline", "to-dee-pending: approve decline"]);
    expect([await inbox("gus"), await inbox("dee"), await inbox("has-read")]).toEqual([[], [], []]);
    expect(await inbox(null)).toHaveLength(2);
    await write("fay", "approve", { id: "both" });
    expect([await inbox("fay"), await inbox("eve")]).toEqual([
      ["to-dee-pending: approve decline"],
      ["both: accept decline relinquish"],
    ]);
    await write("eve", "accept", { id: "both" });
    expect(await inbox("eve")).toEqual([]);
  });

  it("tells who would lose what, and marks what history names and is gone", async () => {
    const { run, data, write } = await office();
    const losses = async (user, mutation, args = "") => {
      const fields = "grant { id state } whole permissions { id } users { nodes { id } }";
      const { outcome } = await data(
        user,
        `mutation { outcome: ${mutation} { ok losses${args} { nodes { ${fields} } } } }`,
      );
      expect(outcome.ok).toBe(true);
      return outcome.losses.nodes.map(
        ({ grant, whole, permissions, users }) =>
          `${idsOf(users.nodes)} ${grant.id} ${grant.state} ${whole ? "all of" : "just"} ${idsOf(permissions)}`,
      );
    };
    const revoke = (terms = "") => `revoke(input: { id: "to-ben" ${terms} }, dryRun: true)`;
    expect(await losses("ana", revoke())).toEqual([
      "ben to-ben ENDED all of approve,read",
      "cy to-cy ENDED all of read",
    ]);
    expect(await losses("ana", revoke(), '(grants: ["to-cy"])')).toEqual(["cy to-cy ENDED all of read"]);
    expect(await losses("ana", revoke("propagation: LOCAL"))).toEqual(["ben to-ben ENDED all of approve,read"]);
    expect(await losses("ana", revoke("resilience: NEGATIVE"))).toEqual([
      "ben to-ben ACTIVE all of approve,read",
      "cy to-cy ACTIVE all of read",
    ]);
    expect(await losses("ana", revoke('only: { permissions: ["approve"] }'))).toEqual([
      "ben to-ben ACTIVE just approve",
    ]);

    const policy =
      'applyPolicy(input: { document: { permissions: { add: {} }, roles: { manager: { juniors: ["clerk"] } } } }, dryRun: true)';
    expect(await losses(null, policy)).toEqual([
      "ben to-ben ACTIVE just approve",
      "dee to-dee ACTIVE just approve",
      `ana ${ROOT} ACTIVE just approve`,
    ]);
    expect(
      (await data(null, `mutation { ${policy} { counts { ended } entries { nodes { section id effect fields } } } }`))
        .applyPolicy,
    ).toEqual({
      counts: { ended: 0 },
      entries: {
        nodes: [
          { section: "permissions", id: "add", effect: "ADDED", fields: [] },
          { section: "roles", id: "manager", effect: "CHANGED", fields: ["name", "permissions"] },
        ],
      },
    });
    expect((await data("ana", `mutation { ${revoke()} { counts { ended } ended(first: 1) { id } } }`)).revoke).toEqual({
      counts: { ended: 2 },
      ended: ids("to-ben"),
    });
    expect(codesOf(await run("ana", `mutation { ${revoke()} { entries { totalCount } } }`))).toEqual(["FORBIDDEN"]);

    await write("ana", "delegate", { id: "shared", to: [{ group: "finance" }], roles: ["clerk"] });
    const members =
      'mutation { revoke(input: { id: "shared" }, dryRun: true) { losses { nodes { users { totalCount } } } } }';
    expect(codesOf(await run("ana", members))).toEqual(["FORBIDDEN"]);
    expect((await data(null, members)).revoke.losses.nodes).toEqual([{ users: { totalCount: 2 } }]);

    await write(null, "removeUser", { id: "cy" });
    await write(null, "removeRole", { id: "clerk" });
    const gone = `{ grant(id: "to-cy") { endedAt inForce carries { id } holder { ... on User { id removed } }
      ... on Delegation { actions rule delegator { removed } roles { id removed } } } }`;
    expect((await data("ana", gone)).grant).toEqual({
      ...{ endedAt: "2030-01-07T09:00:00Z", inForce: false, carries: [], holder: { id: "cy", removed: true } },
      ...{ actions: [], rule: "cover", delegator: { removed: false }, roles: [{ id: "clerk", removed: true }] },
    });
  });
});
