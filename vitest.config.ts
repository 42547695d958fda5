import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** Left out so that `npm test` stays under five minutes on two cores. `npm test -- --mode slow` runs just these. */
const SLOW = [
  "test/cli/commands/backup.test.ts",
  "test/cli/commands/dev.test.ts",
  "test/cli/commands/gateway.test.ts",
  "test/cli/commands/import.test.ts",
  "test/cli/commands/neo4j.test.ts",
  "test/cli/commands/serve.test.ts",
  "test/cli/commands/test.test.ts",
  "test/cli/commands/validate.test.ts",
  "test/cli/remote.test.ts",
  "test/cli/stopping.test.ts",
  "test/client/in-browser.test.ts",
  "test/console/administering-in-browser.test.ts",
  "test/console/every-screen-in-browser.test.ts",
  "test/console/further-in-browser.test.ts",
  "test/docs.test.ts",
  "test/engine/backup/restore.test.ts",
  "test/engine/faults.test.ts",
  "test/engine/history/erasure.test.ts",
  "test/engine/idle.test.ts",
  "test/filters/sql.test.ts",
  "test/gateway/properties.test.ts",
  "test/graphql/history/events.test.ts",
  "test/http/walk/walk.test.ts",
  "test/model/depth.test.ts",
  "test/package/manual.test.ts",
  "test/properties/backups.test.ts",
  "test/properties/stores.test.ts",
  "test/releases/releases.test.ts",
  "test/store/neo4j/browser.test.ts",
  "test/store/neo4j/graph.test.ts",
  "test/store/neo4j/routing.test.ts",
  "test/store/neo4j/statements.test.ts",
];

const LONGEST = /test\/(scenarios|properties\/(model|stores)|console\/.*in-browser)\.test\.ts$/;

/** Vitest starts with the largest files. The longest are among the smallest, and would end the run on one core. */
class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const rank = ({ moduleId }: TestSpecification) => (LONGEST.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig(({ mode }) => ({
  // Without the alias vitest loads graphql twice, as ESM and as CommonJS, and `instanceof` fails.
  resolve: { alias: [{ find: /^graphql$/, replacement: "graphql/index.js" }] },
  test: {
    include: mode === "slow" ? SLOW : ["test/**/*.test.ts"],
    exclude: mode === "slow" ? [] : SLOW,
    globalSetup: ["test/support/browser-setup.ts", "test/support/global-setup.ts"],
    // Much of the time goes in waiting for Neo4j or a command, so a second worker pays even on two cores.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Loading the modules afresh for each file would take a third of the time, so tests put back what they change.
    isolate: false,
    sequence: { sequencer: LongestFirst },
    // The default is one second, which a busy machine often needs.
    expect: { poll: { timeout: 20_000 } },
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
}));
