import { skipped, versionOf } from "../harness/installed.js";
import { profiled } from "../harness/profile.js";
import { progress } from "../harness/report.js";
import { inRounds, median } from "../harness/rounds.js";
import { startWorker } from "../harness/workers.js";

export const CHECKS = 100_000;

export const setsOn = (terms) => ({
  "Map of Sets, user to permissions": { engine: "sets", form: "permissions", ...terms },
  "Map of Sets, user to roles' Sets": { engine: "sets", form: "roles", ...terms },
});

/** Those that are installed. The slow ones get fewer checks, since each must be verified. */
export function peersOn(terms, report, casbinChecks) {
  const peers = {
    "@casl/ability": {
      "prebuilt, permissions as actions": { engine: "casl", form: "actions" },
      "prebuilt, permissions as subjects": { engine: "casl", form: "subjects" },
    },
    "@cedar-policy/cedar-wasm": { preparsed: { engine: "cedar", count: Math.min(5000, terms.count) } },
    casbin: {
      enforceSync: { engine: "casbin", count: casbinChecks },
      [`cached, ${casbinChecks} checks repeated`]: { engine: "casbin", form: "cached", count: casbinChecks },
    },
  };
  return Object.fromEntries(
    Object.entries(peers).flatMap(([name, forms]) => {
      const version = versionOf(name);
      if (!version) report.note(skipped(name, "npm ci --prefix bench"));
      const named = ([form, own]) => [`${name} ${version}, ${form}`, { ...terms, ...own }];
      return version ? Object.entries(forms).map(named) : [];
    }),
  );
}

/**
 * Loads, verifies and warms up each entry in a process of its own, and then times them by turns. `fastest` gives the
 * rounds of an engine's best form, and `more` may measure further with the workers before they are stopped.
 */
export async function contest(entries, settings, more) {
  const workers = {};
  progress(`Loading and verifying: ${Object.keys(entries).join("; ")}`);
  async function load([name, terms]) {
    workers[name] = await startWorker(`engines/${terms.engine}.js`, terms);
    await workers[name].call("time", settings.seconds);
  }
  await Promise.all(Object.entries(entries).map(load));
  const own = Object.fromEntries(Object.entries(workers).filter(([name]) => entries[name].engine === "locum"));
  const time = () => inRounds(settings.rounds, workers, (worker) => worker.call("time", settings.seconds));
  const times = await profiled(settings, own, time);
  await more?.(workers);
  await Promise.all(Object.values(workers).map((worker) => worker.stop()));

  const names = Object.keys(entries);
  const fastest = (engine) =>
    names
      .filter((name) => entries[name].engine === engine)
      .map((name) => times[name])
      .sort((a, b) => median(a) - median(b))[0];
  return { times, fastest, rows: names.map((name) => [name, times[name]]) };
}
