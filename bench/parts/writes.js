import { profiled } from "../harness/profile.js";
import { atLeast, atMost, progress } from "../harness/report.js";
import { figures, inRounds, ratios } from "../harness/rounds.js";
import { startWorker } from "../harness/workers.js";
import { startNeo4j } from "../servers/neo4j.js";

const ONE = "One `delegate` on Neo4j: time over a bare transaction's";
const MANY = "64 writers: rate over one writer's";

async function besideBare(worker, settings, report) {
  const { rounds, seconds } = settings;
  await worker.call("besideBare", 16 * seconds);
  const time = () => inRounds(rounds, { both: worker }, () => worker.call("besideBare", 3 * seconds));
  const { both } = await profiled(settings, { "writes beside bare": worker }, time);
  await worker.call("verifyTwin");
  const [own, bare] = [figures(both, "own"), figures(both, "bare")];
  report.table(
    "One write at a time, at the usual size, through the library.",
    ["What", "ms"],
    [
      ["`delegate`", own],
      [`Its ${both[0].statements} statements, in a bare transaction`, bare],
    ],
  );
  return ratios(own, bare);
}

async function together(worker, settings, report) {
  const { rounds, seconds } = settings;
  await worker.call("rate", 64, 4 * seconds);
  const time = () => inRounds(rounds, { one: 1, many: 64 }, (writers) => worker.call("rate", writers, 2 * seconds));
  const { one, many } = await profiled(settings, { "writes by 1 and 64": worker }, time);
  report.table(
    "Writers to one tenant, each of whom waits for an answer before the next `delegate`.",
    ["Writers", "Writes a second"],
    [
      [1, one],
      [64, many],
    ],
  );
  return ratios(many, one);
}

export async function measure(settings, report) {
  const neo4j = await startNeo4j(settings, report);
  if (neo4j) progress("Storing a tenant and its twin");
  const worker = neo4j && (await startWorker("engines/stored.js", { neo4j, size: settings.usual }));
  // First, while the twins are alike.
  report.target(ONE, worker && (await besideBare(worker, settings, report)), atMost(2));
  report.target(MANY, worker && (await together(worker, settings, report)), atLeast(10));
}
