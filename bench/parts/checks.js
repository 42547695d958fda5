import { CHECKS, contest, peersOn, setsOn } from "../engines/contest.js";
import { profiled } from "../harness/profile.js";
import { atLeast, atMost } from "../harness/report.js";
import { figures, inRounds, ratios } from "../harness/rounds.js";
import { sizeOf } from "../workload/generate.js";

const COLUMNS = ["Engine", "ns a check"];
const FIVE = "Locum, chains of 5";

const endsAt = (depth, { scale }) => Math.floor(sizeOf(scale).delegations / depth);
const termsOf = (size, depth, ends) => ({ ...size, depth, ends, count: Math.ceil(CHECKS * Math.min(size.scale, 3)) });

async function besidePeers(settings, report) {
  const { usual, rounds, seconds } = settings;
  const [flat, chained] = [0, 5].map((depth) => termsOf(usual, depth, endsAt(5, usual)));
  const entries = {
    [FIVE]: { engine: "locum", ...chained },
    "Locum, chains of 5 with a condition": { engine: "locum", conditioned: true, ...chained },
    "Locum, no chains": { engine: "locum", ...flat },
    ...setsOn(chained),
    ...peersOn(flat, report, 100),
  };
  let written;
  const { times, fastest, rows } = await contest(entries, settings, async (workers) => {
    const methods = { first: "firstAfterWrite", among: "amongWrites" };
    await workers[FIVE].call(methods.among, seconds);
    const time = () => inRounds(rounds, methods, (method) => workers[FIVE].call(method, seconds));
    written = await profiled(settings, { "checks among writes": workers[FIVE] }, time);
  });
  report.table(
    "The usual size, on the memory store. The peers have no chains; the Maps have them flattened.",
    COLUMNS,
    [
      ...rows,
      [`${FIVE}, the first check after a write that touches the user`, written.first],
      [`${FIVE}, among 1% writes: the checks alone`, figures(written.among, "checksAlone")],
      [`${FIVE}, among 1% writes: with the writes' time`, figures(written.among, "withWrites")],
    ],
  );
  const casl = fastest("casl");
  report.target("`can`, chains of 5: times as fast as CASL with none", casl && ratios(casl, times[FIVE]), atLeast(2));
  report.target("`can`, chains of 5: time over a Map of Sets'", ratios(times[FIVE], fastest("sets")), atMost(3));
}

async function byDepth(settings, report) {
  const entry = (depth) => ({ engine: "locum", ...termsOf(settings.usual, depth, endsAt(20, settings.usual)) });
  const { rows } = await contest({ "Locum, chains of 1": entry(1), "Locum, chains of 20": entry(20) }, settings);
  report.table("The usual size, asking about the ends of as many chains at each depth.", COLUMNS, rows);
  report.target("`can`: time at depth 20 over depth 1", ratios(rows[1][1], rows[0][1]), atMost(1.2));
}

async function atLargeSize(settings, report) {
  const terms = termsOf(settings.large, 5, endsAt(5, settings.large));
  const entries = { [`${FIVE}, large`]: { engine: "locum", ...terms }, ...setsOn(terms) };
  const { fastest, rows } = await contest(entries, settings);
  report.table("The large size.", COLUMNS, rows);
  report.target("`can`, large: time over a Map of Sets'", ratios(fastest("locum"), fastest("sets")), atMost(3));
}

export async function measure(settings, report) {
  await besidePeers(settings, report);
  await byDepth(settings, report);
  await atLargeSize(settings, report);
}
