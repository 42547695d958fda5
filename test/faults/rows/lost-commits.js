import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { soon } from "../waiting.js";

/** The moment at which each way catches a write, what it then does, and whether the write can be told its outcome. */
const WAYS = {
  "replies lost": ["reply", (link) => link.cut()],
  "commits lost": ["commit", (link) => link.cut()],
  // The server looks for the outcome while the commit is still on its way.
  "commits delayed": [
    "commit",
    async (link) => {
      link.abandon();
      await sleep(300);
      link.pass();
    },
  ],
  "replies lost with the link": ["reply", (_link, proxy) => proxy.down()],
  "commits lost with the link": ["commit", (_link, proxy) => proxy.down()],
};

/** With nothing else under way it is known which write is caught, and so what it must be told. */
async function alone(trial, lane, [way, [moment, spoil]]) {
  const server = trial.chance.pick(trial.servers);
  const root = await lane.assign("ana", "chain");
  const caught = server.proxy.intercept(moment);
  let answer;
  const sending = (async () => {
    do answer = await trial.clients.send(server, lane.lending("ana", root, ["ben", "cy"], "chain"));
    while (answer.error === "UNAVAILABLE");
  })();
  await spoil(await soon(`a write's ${moment}`, caught), server.proxy);
  await soon("its answer", sending);
  server.proxy.up();
  assert.equal(answer.error ?? answer.ok, way.endsWith("link") ? "OUTCOME_UNKNOWN" : true, way);
  await lane.clear();
}

async function inTraffic(trial, [way, [moment, spoil]]) {
  const server = trial.chance.pick(trial.servers);
  await spoil(await soon(`a write's ${moment}`, server.proxy.intercept(moment)), server.proxy);
  if (way.endsWith("link")) await sleep(trial.chance.below(5_000));
  server.proxy.up();
  await trial.working();
}

export async function commitLost(trial, sizes) {
  const lane = trial.newLane();
  for (const way of Object.entries(WAYS).slice(0, -1)) {
    await alone(trial, lane, way);
    trial.count(way[0]);
  }
  await trial.bustle();
  for (let round = 0; round < sizes.rounds; round++) {
    for (const way of Object.entries(WAYS)) {
      await inTraffic(trial, way);
      trial.count(way[0]);
    }
  }
  return trial.verdict();
}
