import { describe, inject } from "vitest";
import { neo4j } from "../support/neo4j.js";
import { useStage } from "./stage.js";
import { lending } from "./suites/lending.js";

describe.skipIf(!neo4j || !inject("chromium"))("the console", { timeout: 180_000 }, () => {
  lending(useStage());
});
