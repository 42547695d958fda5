import { afterAll, beforeAll, test } from "vitest";
import { openEngine, type Engine, type Graph, type Tenant } from "../../src/engine/index.js";
import { describeWithNeo4j, neo4j } from "../support/neo4j.js";
import { newTenantId } from "../support/stores.js";
import { gistOf, mustEqual, recordsOf, send, worldOf } from "./claims/claim.js";
import { derivedBy } from "./claims/rest.js";
import { explore, HISTORIES, SEED, type Played, type Run } from "./histories/explore.js";
import { START } from "./histories/office.js";
import { idsOf } from "./naive/world.js";

/** Each step here costs several transactions. */
const STORED_HISTORIES = Math.ceil(HISTORIES / 25);

async function answersOf(graph: Graph, ids: string[]) {
  const whole = await graph.cascades(ids.map((id) => ({ id, first: 1_000, after: null })));
  const secondPages = ids.map((id, i) => {
    const [first] = whole[i].grants;
    return { id, first: 2, after: first ? { depth: first.depth, id: first.id } : null };
  });
  const [grants, paths, depths, widths, heights, pages] = await Promise.all([
    graph.grants(ids),
    graph.paths(ids),
    graph.depths(ids),
    graph.widths(ids),
    graph.heights(ids),
    graph.cascades(secondPages),
  ]);
  return { grants, paths, depths, widths, heights, whole, pages };
}

describeWithNeo4j("a history on Neo4j", () => {
  let memory: Engine, writer: Engine, follower: Engine;
  // A busy machine is not what is tested here.
  const onNeo4j = () => openEngine({ neo4j, makeDefault: false, maxStaleness: 600_000 });
  beforeAll(async () => {
    [memory, writer, follower] = [await openEngine({ makeDefault: false }), await onNeo4j(), await onNeo4j()];
  });
  afterAll(() => Promise.all([memory, writer, follower].map((engine) => engine?.close())));

  async function start(): Promise<Run> {
    const id = newTenantId();
    const clock = { time: START, now: () => clock.time };
    for (const engine of [memory, writer]) await engine.createTenant(id, { clock });
    const open = (engine: Engine) => engine.tenant(id, { clock });
    const [inMemory, written, followed] = [await open(memory), await open(writer), await open(follower)];
    const everMade = new Set(["never-made"]);

    async function equalsMemory(tenant: Tenant, which: string) {
      const snapshots = [await tenant.atLeast(written.snapshot().revision), inMemory.snapshot()];
      const [actual, expected] = snapshots.map((each) => ({ ...recordsOf(each.state), derived: derivedBy(each) }));
      mustEqual(`the tenant that ${which} equals the one in memory`, actual, expected);
    }

    async function loadedEqualsMemory() {
      const loader = await onNeo4j();
      try {
        await equalsMemory(await open(loader), "is loaded from Neo4j");
      } finally {
        await loader.close();
      }
    }

    async function graphsAgree() {
      const [actual, expected] = await Promise.all(
        [written, inMemory].map((tenant) => answersOf(tenant.graph(tenant.snapshot()), [...everMade])),
      );
      mustEqual("Cypher answers as the traversal in memory does", actual, expected);
    }

    async function take(step: Played) {
      const before = inMemory.snapshot().state;
      if ("clock" in step) clock.time = Date.parse(step.clock);
      else {
        const [actual, expected] = [await send(written, step), await send(inMemory, step)].map((outcome) => ({
          ...gistOf(outcome),
          // A CONFLICT's message names the revision.
          refusals: outcome.refusals.map((each) => (each.code === "CONFLICT" ? each.code : each)),
        }));
        mustEqual("both stores give one outcome", actual, expected);
        for (const grant of idsOf(expected.created)) everMade.add(grant);
      }
      const { state } = inMemory.snapshot();
      if (state.grants !== before.grants) await graphsAgree();
      await equalsMemory(written, "wrote to Neo4j");
      await equalsMemory(followed, "followed the log");
      if (state !== before) await loadedEqualsMemory();
    }

    return {
      get world() {
        return worldOf(inMemory.snapshot());
      },
      take,
      async finish() {
        for (const engine of [memory, writer]) await engine.removeTenant(id);
      },
    };
  }

  test(
    `is the same in memory, as written, as followed and as loaded, in ${STORED_HISTORIES} histories`,
    { timeout: 0 },
    () => explore({ seed: SEED, histories: STORED_HISTORIES, start, shrinkingAttempts: 60 }),
  );
});
