import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { STALENESS } from "../cluster.js";
import { soon, timed, until } from "../waiting.js";

const isReady = async ({ life }) => (await fetch(`${life.url}/readyz`)).ok;

/** Call it once the servers have lost Neo4j. Nothing that they are asked after the bound may get a decision. */
async function mustStopAnswering(trial, servers) {
  // Timers can fire a millisecond early.
  await sleep(STALENESS + 10);
  for (const server of servers) {
    const { error } = await trial.heard("any answer", trial.clients.checks, server, () => true);
    assert.equal(error, "UNAVAILABLE", `${server.name} answers past the staleness bound.`);
    assert.equal(await isReady(server), false, `${server.name} says that it is ready.`);
  }
}

async function mustRecover(trial, patience) {
  trial.most("longest recovery, ms", await timed(trial.working(trial.servers, patience)));
  for (const server of trial.servers) await until(`${server.name} to be ready`, () => isReady(server));
}

const others = ({ servers }, server) => servers.filter((other) => other !== server);

/** A link that is reset, and one that passes nothing for a while and then delivers it all, late. */
export async function linkCut(trial, sizes) {
  await trial.bustle();
  for (let round = 0; round < sizes.rounds; round++) {
    for (const [fail, mend] of [
      ["down", "up"],
      ["freeze", "thaw"],
    ]) {
      const server = trial.chance.pick(trial.servers);
      await sleep(trial.chance.below(200));
      server.proxy[fail]();
      await mustStopAnswering(trial, [server]);
      // Behind a frozen link it may hold the lock, which is the row `server-frozen`.
      if (fail === "down") await trial.working(others(trial, server));
      server.proxy[mend]();
      await mustRecover(trial);
      trial.count("cuts");
    }
  }
  return trial.verdict();
}

/** All of a server's many connections go dead without a word. To find that out one by one would take minutes. */
export async function linkSilent(trial, sizes) {
  const lane = trial.newLane();
  const id = await lane.assign("ana", "chain");
  for (let round = 0; round < sizes.rounds; round++) {
    const server = trial.chance.pick(trial.servers);
    const trace = () => trial.clients.ask(server, "query($id: ID!) { grant(id: $id) { height } }", { id });
    await Promise.all(Array.from({ length: 200 }, trace));
    trial.count("connections silenced", server.proxy.forget());
    const recovery = until(
      `${server.name} to answer again`,
      async () => {
        const { revision } = await trial.clients.send(server, lane.lending("ana", id, ["ben"], "chain"));
        return revision && (await trace()).data && (await isReady(server));
      },
      60_000,
    );
    trial.most("longest recovery, ms", await timed(recovery));
  }
  return trial.verdict();
}

export async function neo4jFrozen(trial, sizes) {
  await trial.bustle();
  for (let round = 0; round < sizes.rounds; round++) {
    const server = trial.chance.pick(trial.servers);
    const link = await soon("a write's commit", server.proxy.intercept("commit"));
    const from = trial.clients.writes.length;
    trial.neo4j.freeze();
    link.pass();
    await mustStopAnswering(trial, trial.servers);
    // Every other time it lasts until the server has given up, and Neo4j finds the commit when it wakes.
    const gaveUp = () => trial.clients.writes.slice(from).some(({ error }) => error === "OUTCOME_UNKNOWN");
    if (round % 2 === 1) await Promise.race([until("OUTCOME_UNKNOWN", gaveUp).catch(() => {}), sleep(30_000)]);
    trial.neo4j.thaw();
    await mustRecover(trial);
    trial.count("freezes");
  }
  return trial.verdict();
}

/** It wakes after Neo4j has taken the lock from it and others have written, and goes on with its write. */
export async function serverFrozen(trial, sizes) {
  await trial.bustle();
  for (let round = 0; round < sizes.rounds; round++) {
    const server = trial.chance.pick(trial.servers);
    const moment = round % 2 === 0 ? "commit" : "statements";
    const link = await soon(`a write's ${moment}`, server.proxy.intercept(moment));
    server.freeze();
    if (moment === "statements") link.pass();
    const waited = timed(trial.working(others(trial, server)));
    // Checks need no lock.
    await sleep(STALENESS);
    for (const other of others(trial, server)) {
      await trial.heard("a decision", trial.clients.checks, other, ({ error }) => !error);
    }
    trial.most("longest wait for the lock, ms", await waited);
    // What it knows is then older than the bound, and these are the first things that it hears.
    await sleep(STALENESS);
    const asked = Array.from({ length: 5 }, () => trial.clients.check(server, "ana-0", "chain-0"));
    link.pass();
    server.thaw();
    await Promise.all(asked);
    await mustRecover(trial);
    trial.count("freezes");
  }
  return trial.verdict();
}
