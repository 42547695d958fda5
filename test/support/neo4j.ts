import { describe, inject } from "vitest";
import type { TestNeo4j } from "./global-setup.js";

/** The Neo4j of this run, if there is one. Test files share it, so each works in tenants of its own. */
export const neo4j: TestNeo4j | undefined = inject("neo4j");

/** `describe`, skipped when there is no Neo4j. Its body runs even then, so use `neo4j` only in hooks and tests. */
export const describeWithNeo4j = describe.skipIf(neo4j === undefined);
