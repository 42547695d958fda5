import { profiled } from "../harness/profile.js";
import { atLeast, progress } from "../harness/report.js";
import { ratios } from "../harness/rounds.js";
import { inBench } from "../harness/workers.js";
import { checkCount, COLUMNS, prepare } from "../servers/contest.js";
import { askerOf, cursorOver, locumForms } from "../servers/forms.js";
import { startNodeServer } from "../servers/listening.js";
import { startLocum } from "../servers/locum.js";
import { checksOf } from "../workload/checks.js";
import { generate } from "../workload/generate.js";

const [LOCUM, CONSTANT, PLAIN] = [
  "Locum",
  "Locum, with a constant answer",
  "Plain Apollo Server, with a constant answer",
];

export async function measure(settings, report) {
  const workload = generate(settings.usual);
  const checks = checksOf(workload, { ...settings.usual, count: checkCount(settings) });
  const allAllowed = checks.map((check) => ({ ...check, allowed: true }));
  progress("Starting and loading the servers");
  const [locum, constant, plain] = await Promise.all([
    startLocum(),
    startLocum({ preload: "servers/constant.js" }),
    startNodeServer(PLAIN, (port) => [inBench("servers/apollo.js"), port]),
  ]);
  // Both hold the tenant, so that their heaps are alike.
  const [key, constantKey] = await Promise.all([locum.load(workload), constant.load(workload)]);
  const askers = {
    [LOCUM]: askerOf(locum, locumForms(key).check, cursorOver(checks)),
    [CONSTANT]: askerOf(constant, locumForms(constantKey).check, cursorOver(allAllowed)),
    [PLAIN]: askerOf(plain, locumForms({}).check, cursorOver(allAllowed)),
  };
  const time = await prepare(askers, settings);
  const results = await profiled(settings, { "graphql check": locum, "graphql constant": constant }, time);

  const share = (name) => ratios(results[LOCUM].rate, results[name].rate);
  report.table(
    "GraphQL `check` at the usual size, with chains of 5.",
    [...COLUMNS, "Locum's rate over this"],
    Object.entries(results).map(([name, { rate, cpu }]) => [name, rate, cpu, share(name)]),
  );
  report.target("GraphQL `check`: rate over the same server's with a constant answer", share(CONSTANT), atLeast(0.8));
}
