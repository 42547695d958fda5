import type { Command } from "commander";
import type { Engine } from "../../engine/index.js";
import { CannotRun } from "../cannot-run.js";
import { addLimitOptions, readLimits } from "../limits.js";
import { readNeo4j } from "../settings.js";
import { print, tell, withProgress } from "../terminal.js";

export function addTestCommand(program: Command): void {
  const command = program
    .command("test")
    .description("run scenarios: tests of a policy, through the real schema")
    .argument("<files...>", "the scenarios, in YAML or JSON")
    .option("--neo4j", "use the Neo4j at NEO4J_URI, not memory, with a throwaway tenant for each")
    .addHelpText(
      "after",
      `
Exit codes: 0 all passed; 1 a step failed; 2 a file cannot be read or is
malformed, or its policy is invalid.

Example:
  locum test examples/holiday-cover.yaml`,
    )
    .action(runTests);
  addLimitOptions(command, false);
}

async function runTests(files: string[], flags: { neo4j?: true }): Promise<void> {
  const neo4j = flags.neo4j && readNeo4j();
  if (flags.neo4j && !neo4j) throw new CannotRun("NEO4J_URI is not set, and --neo4j needs it.");
  const { engine: limits } = await readLimits(flags);
  const { openEngine } = await import("../../engine/index.js");
  const engine = await withProgress("Connecting to Neo4j", () => openEngine({ neo4j, limits, makeDefault: false }));

  // Stopping waits for the step under way, so that the throwaway tenant is dropped.
  const interrupt = new AbortController();
  const stop = () => {
    interrupt.abort(new CannotRun("Interrupted."));
  };
  if (neo4j) process.once("SIGINT", stop).once("SIGTERM", stop);
  const codes: number[] = [];
  try {
    for (const file of files)
      codes.push(await withProgress(`Running ${file}`, () => runFile(file, engine, interrupt.signal)));
  } finally {
    await engine.close();
  }
  const passed = codes.filter((code) => code === 0).length;
  print(`${passed} passed, ${codes.length - passed} failed`);
  process.exitCode = Math.max(...codes);
}

/** The exit code that this file asks for. */
async function runFile(file: string, engine: Engine, signal: AbortSignal): Promise<number> {
  const { readScenario, runScenario } = await import("../../scenario/index.js");
  const { FileFaults, formatFault, UnreadableFile } = await import("../../policy/index.js");
  const { tellPlacedWarnings } = await import("../policy-report.js");
  try {
    const scenario = await readScenario(file, engine.limits);
    const { failures, warnings } = await runScenario(scenario, engine, signal);
    print([
      `${failures.length === 0 ? "ok   " : "FAIL "} ${file}${scenario.name === undefined ? "" : `: ${scenario.name}`}`,
      ...failures.map(({ step, message, ...place }) => formatFault({ ...place, message: `step ${step}: ${message}` })),
    ]);
    tellPlacedWarnings(warnings);
    return failures.length === 0 ? 0 : 1;
  } catch (error) {
    if (!(error instanceof FileFaults || error instanceof UnreadableFile)) throw error;
    print(`ERROR ${file}`);
    tell(error instanceof FileFaults ? error.faults.map(formatFault) : error.message);
    return 2;
  }
}
