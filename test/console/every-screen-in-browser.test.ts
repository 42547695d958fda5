import { describe, inject } from "vitest";
import { neo4j } from "../support/neo4j.js";
import { useStage } from "./stage.js";
import { everyScreen } from "./suites/every-screen.js";

describe.skipIf(!neo4j || !inject("chromium"))("the console", { timeout: 360_000 }, () => {
  everyScreen(useStage());
});
