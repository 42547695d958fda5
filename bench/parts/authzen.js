import { atLeast, atMost } from "../harness/report.js";
import { median, ratios } from "../harness/rounds.js";
import { startField } from "../servers/field.js";
import { generate } from "../workload/generate.js";

export async function measure(settings, report) {
  const field = await startField(settings, report);
  async function singly(name, depth, bound) {
    const contests = await field.load(name, generate({ ...settings.usual, depth }));
    const { Locum, OpenFGA } = await contests.singly();
    const share = OpenFGA && ratios(Locum.cpu, OpenFGA.cpu);
    report.target(`AuthZEN evaluation, ${name}: CPU over cached OpenFGA's`, share, atMost(bound));
    return contests;
  }

  // Batches have no chains, which is where the peers are fastest.
  const results = await (await singly("no chains", 0, 1 / 5)).inBatches();
  await singly("chains of 5", 5, 1 / 20);
  const [best] = Object.keys(results)
    .filter((name) => name.startsWith("OpenFGA"))
    .map((name) => results[name].rate)
    .sort((a, b) => median(b) - median(a));
  for (const route of ["checkAll", "AuthZEN evaluations"]) {
    const times = best && ratios(results[`Locum, ${route}`].rate, best);
    report.target(`Batches of 50 by ${route}: rate over cached OpenFGA's`, times, atLeast(10));
  }
}
