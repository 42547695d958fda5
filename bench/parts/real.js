import { CHECKS, contest, peersOn, setsOn } from "../engines/contest.js";
import { ratios } from "../harness/rounds.js";
import { DATA_SETS, NO_DATA } from "../workload/real.js";

export async function measure(settings, report) {
  const { data, seed, quick } = settings;
  if (!data) return report.note(NO_DATA);
  for (const dataSet of Object.keys(DATA_SETS)) {
    const terms = { dataSet, data, seed, quick, count: quick ? 500 : CHECKS };
    const entries = {
      [`Locum, ${dataSet}`]: { engine: "locum", ...terms },
      ...setsOn(terms),
      ...peersOn(terms, report, quick ? 4 : 20),
    };
    const { rows, fastest } = await contest(entries, settings);
    report.table(
      `${dataSet}, with no chains, on the memory store.`,
      ["Engine", "ns a check", "Over Locum's"],
      rows.map(([name, times]) => [name, times, ratios(times, fastest("locum"))]),
    );
  }
}
