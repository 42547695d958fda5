import { setTimeout as sleep } from "node:timers/promises";
import { soon, timed } from "../waiting.js";

const MOMENTS = ["reply", "commit", "statements"];

/** Kills while a write is at one of its moments: with its next message on the way, or up to 10 ms after it is let go. */
async function killDuringWrite(trial, round, server, victim) {
  const moment = MOMENTS[round % MOMENTS.length];
  const link = await soon(`a write's ${moment}`, server.proxy.intercept(moment));
  if (moment !== "reply" && trial.chance.below(2) === 0) {
    link.pass();
    await sleep(trial.chance.below(10));
  }
  await victim.kill();
  // A dead server's commit may still arrive, and a dead Neo4j's reply is lost with it.
  if (victim === server) link.pass();
  else link.cut();
  trial.count("kills");
}

export async function serverKilled(trial, sizes) {
  await trial.bustle();
  for (let round = 0; round < sizes.serverKills; round++) {
    const server = trial.chance.pick(trial.servers);
    await killDuringWrite(trial, round, server, server);
    await trial.working(trial.servers.filter((other) => other !== server));
    await server.start();
    await trial.working();
  }
  return trial.verdict();
}

export async function neo4jKilled(trial, sizes) {
  await trial.bustle();
  for (let round = 0; round < sizes.neo4jKills; round++) {
    await killDuringWrite(trial, round, trial.chance.pick(trial.servers), trial.neo4j);
    await trial.neo4j.start();
    trial.most("longest recovery, ms", await timed(trial.working()));
    // Otherwise kill after kill could meet the same client, whose patience would run out while Neo4j boots.
    await trial.everyLaneMoving();
  }
  return trial.verdict();
}
