import { afterAll, beforeAll, describe, test } from "vitest";
import { openEngine, OPERATOR, type Engine, type Tenant } from "../../src/engine/index.js";
import { backupOf, contentOf, graphOf } from "../support/backups.js";
import { describeWithNeo4j, neo4j } from "../support/neo4j.js";
import { newTenantId, useCypher } from "../support/stores.js";
import { gistOf, mustEqual, recordsOf, send, worldOf } from "./claims/claim.js";
import { derivedBy } from "./claims/rest.js";
import { explore, HISTORIES, SEED, type Played, type Run } from "./histories/explore.js";
import { START } from "./histories/office.js";
import { idsOf } from "./naive/world.js";

/**
 * Plays a history on the first engine, and restores its backup on each of the others in turn, each from the backup of
 * the last. Then the history's writes are all sent again, which only the ended grants, receipts and sessions can answer.
 */
function copying(engines: () => Engine[], compareGraphs?: (ids: string[]) => Promise<void>) {
  return async (): Promise<Run> => {
    const clock = { time: START, now: () => clock.time };
    const [first, ...others] = engines();
    const made: [Engine, string][] = [];
    async function create(engine: Engine) {
      const id = newTenantId();
      await engine.createTenant(id, { clock });
      made.push([engine, id]);
      return id;
    }
    const original = await first.tenant(await create(first));
    const writes: Played[] = [];
    const grants = new Set(["never-made"]);

    async function answersOf(tenant: Tenant) {
      const [snapshot, ids] = [tenant.snapshot(), [...grants]];
      const graph = tenant.graph(snapshot);
      const trails = await Promise.all([
        graph.paths(ids),
        graph.depths(ids),
        graph.heights(ids),
        graph.cascades(ids.map((id) => ({ id, first: 1_000, after: null }))),
      ]);
      const past = recordsOf((await tenant.history.asOf(Math.floor((START + clock.time) / 2))).snapshot.state);
      return { past, revision: snapshot.revision, ...recordsOf(snapshot.state), derived: derivedBy(snapshot), trails };
    }

    async function compare() {
      // A refusal stores what has fallen due, so that no later question adds to one log and not another.
      await original.write(OPERATOR, { name: "revoke", input: { id: "never-made" } });
      let file = await backupOf(original);
      const [content, answers, copies] = [contentOf(file), await answersOf(original), []];
      for (const engine of others) {
        const id = await create(engine);
        await engine.restore(id, [file], { clock });
        const copy = await engine.tenant(id);
        mustEqual("a restored tenant gives the same answers", await answersOf(copy), answers);
        mustEqual("it has the same records and log", contentOf((file = await backupOf(copy))), content);
        copies.push(copy);
      }
      await compareGraphs?.([original, ...copies].map(({ id }) => id));
      const outcomes = (tenant: Tenant) =>
        Promise.all(
          writes.map(async (step) => {
            const outcome = await send(tenant, step);
            return { ...gistOf(outcome), refusals: outcome.refusals.map(({ code }) => code) };
          }),
        );
      const expected = await outcomes(original);
      for (const copy of copies) mustEqual("it answers further writes the same", await outcomes(copy), expected);
    }

    return {
      get world() {
        return worldOf(original.snapshot());
      },
      async take(step) {
        if ("clock" in step) return void (clock.time = Date.parse(step.clock));
        writes.push(step);
        for (const id of idsOf((await send(original, step)).created)) grants.add(id);
      },
      finish: () => compare().finally(() => Promise.all(made.map(([engine, id]) => engine.removeTenant(id)))),
    };
  };
}

function useEngine(options = () => ({})) {
  let engine: Engine;
  beforeAll(async () => void (engine = await openEngine({ makeDefault: false, maxStaleness: 600_000, ...options() })));
  afterAll(() => engine?.close());
  return () => engine;
}

describe("a backup in memory", () => {
  const memory = useEngine();
  const histories = Math.ceil(HISTORIES / 10);

  test(`restores to equal answers and an equal log, in ${histories} histories`, { timeout: 0 }, () =>
    explore({ seed: SEED, histories, start: copying(() => [memory(), memory()]), shrinkingAttempts: 200 }),
  );
});

describeWithNeo4j("a backup that goes from Neo4j to Neo4j, to memory, and back", () => {
  const [memory, stored, cypher] = [useEngine(), useEngine(() => ({ neo4j })), useCypher()];
  const histories = Math.ceil(HISTORIES / 50);

  async function compareGraphs([original, copy]: string[]) {
    mustEqual("its graph is the same", await graphOf(cypher, copy), await graphOf(cypher, original));
  }

  test(`restores to equal answers and an equal log, in ${histories} histories`, { timeout: 0 }, () => {
    const start = copying(() => [stored(), stored(), memory(), stored()], compareGraphs);
    return explore({ seed: SEED + 1, histories, start, shrinkingAttempts: 10 });
  });
});
