import driver from "neo4j-driver";
import { expect, it, onTestFinished, vi } from "vitest";
import { Connection, rowsOf } from "../../../src/store/neo4j/connection.js";
import { describeWithNeo4j, neo4j } from "../../support/neo4j.js";
import { engineFor, lending, must, tenantOn, useNeo4jStore } from "../../support/stores.js";

const routed = () => ({ ...neo4j!, uri: neo4j!.uri.replace(/^bolt/, "neo4j") });

describeWithNeo4j("a neo4j:// address", () => {
  const store = useNeo4jStore();

  function connect() {
    const made = vi.spyOn(driver, "bookmarkManager");
    const connection = new Connection(routed());
    onTestFinished(() => (made.mockRestore(), connection.close()));
    const poll = () => rowsOf(connection.within(1), "read/heads", { tenants: [] });
    const patientPoll = () => rowsOf(connection.within(30_000), "read/heads", { tenants: [] });
    return { poll, patientPoll, manager: made.mock.results[0].value };
  }

  it("serves two engines, each of which sees the other's write at its revision", async () => {
    const { tenant: here, id } = await tenantOn(store(), { neo4j: routed() });
    const there = await (await engineFor({ neo4j: routed() })).tenant(id);
    const lent = await must(here, "ana", "delegate", lending("b", "ben"));
    const seen = await there.atLeast(lent.revision);
    expect([seen.can("ben", "read"), await there.graph(seen).depths(["b"])]).toEqual([true, [1]]);
    const revoked = await must(there, "ana", "revoke", { id: "b" });
    expect((await here.atLeast(revoked.revision)).can("ben", "read")).toBe(false);
  });

  it("keeps a bookmark, sends it, and gives up one that the database will never reach", async () => {
    const { poll, patientPoll, manager } = connect();
    await patientPoll();
    const [bookmark, ...more] = await manager.getBookmarks();
    expect([bookmark, more]).toEqual([expect.stringMatching(/^FB:/), []]);

    // What a server holds after a restore. The bytes are three marks, the database's id, the transaction's, and a mark.
    const bytes = Buffer.from(bookmark.slice(3), "base64");
    const later = Buffer.concat([bytes.subarray(0, 19), Buffer.from([0xca, 0x7f, 0, 0, 0]), bytes.subarray(-1)]);
    await manager.updateBookmarks([bookmark], [`FB:${later.toString("base64")}`]);
    await expect(poll()).rejects.toMatchObject({
      code: "UNAVAILABLE",
      message: expect.stringMatching(/did not answer/),
    });
    expect(await patientPoll()).toHaveLength(1);
  });
});
