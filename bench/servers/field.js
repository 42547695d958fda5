import { readFileSync } from "node:fs";
import { findProgram, skipped } from "../harness/installed.js";
import { profiled } from "../harness/profile.js";
import { progress } from "../harness/report.js";
import { ratios } from "../harness/rounds.js";
import { checksOf } from "../workload/checks.js";
import { checkCount, COLUMNS, prepare } from "./contest.js";
import { askerOf, cursorOver, locumForms } from "./forms.js";
import { startLocum } from "./locum.js";
import { startOpenFga } from "./openfga.js";
import { findPostgres, startPostgres } from "./postgres.js";
import { startSpiceDb } from "./spicedb.js";

const PEERS = {
  OpenFGA: { command: "openfga", module: "github.com/openfga/openfga", version: "v1.23.0", start: startOpenFga },
  SpiceDB: { command: "spicedb", module: "github.com/authzed/spicedb", version: "v1.56.2", start: startSpiceDb },
};
const REPEATED = 100;

/** Go writes it into the program. A peer's own `version` says nothing after `go install`. */
function versionIn(program, module) {
  const [bytes, mark] = [readFileSync(program), `\nmod\t${module}\t`];
  const at = bytes.indexOf(mark) + mark.length;
  return at < mark.length ? "of unknown version" : bytes.toString("utf8", at, bytes.indexOf("\t", at));
}

async function startPeers(report) {
  const programs = findPostgres();
  if (process.platform !== "linux" || !programs) {
    report.note("Skipped OpenFGA and SpiceDB, which need PostgreSQL's programs, and Linux for their CPU time.");
    return {};
  }
  const peers = {};
  let postgres;
  for (const [name, { command, module, version, start }] of Object.entries(PEERS)) {
    const program = findProgram(command);
    if (!program) {
      report.note(skipped(name, `go install ${module}/cmd/${command}@${version}`));
      continue;
    }
    postgres ??= await startPostgres(programs);
    peers[name] = await start(program, await postgres.database(command));
    report.note(`${name} ${versionIn(program, module)}, on PostgreSQL ${postgres.version}, with its caches on.`);
  }
  return peers;
}

/** Locum and the peers that are installed. `load` puts a workload in each, and gives the contests on it. */
export async function startField(settings, report) {
  const locum = await startLocum();
  async function loadLocum(workload) {
    const { evaluation, evaluations, checkAll } = locumForms(await locum.load(workload));
    return { single: evaluation, batches: { "AuthZEN evaluations": evaluations, checkAll } };
  }
  const servers = { Locum: { ...locum, load: loadLocum }, ...(await startPeers(report)) };

  /** Gives each name its rounds. The first is Locum's. */
  async function contest(title, askers) {
    const results = await profiled(settings, { [title]: locum }, await prepare(askers, settings));
    const [own] = Object.values(results);
    report.table(
      `${title}.`,
      [...COLUMNS, "CPU over the first row's"],
      Object.entries(results).map(([name, { rate, cpu }]) => [name, rate, cpu, ratios(cpu, own.cpu)]),
    );
    return results;
  }

  async function load(name, workload) {
    progress(`Loading: ${name}`);
    const checks = checksOf(workload, { seed: settings.seed, count: checkCount(settings) });
    const enter = async ([name, server]) => ({
      name,
      server,
      take: cursorOver(checks),
      ...(await server.load(workload)),
    });
    const entrants = await Promise.all(Object.entries(servers).map(enter));
    const singly = ({ name, server, single, take }) => [
      [name, askerOf(server, single, take)],
      // The most that a cache could give.
      ...(name === "OpenFGA"
        ? [[`${name}, ${REPEATED} checks repeated`, askerOf(server, single, cursorOver(checks.slice(0, REPEATED)))]]
        : []),
    ];
    const inBatches = ({ name, server, batches, take }) =>
      Object.entries(batches).map(([route, form]) => [`${name}, ${route}`, askerOf(server, form, take)]);
    return {
      singly: () => contest(`One check a request, ${name}`, Object.fromEntries(entrants.flatMap(singly))),
      inBatches: () => contest(`Batches of 50, ${name}`, Object.fromEntries(entrants.flatMap(inBatches))),
    };
  }
  return { load };
}
