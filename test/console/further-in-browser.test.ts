import { describe, inject } from "vitest";
import { neo4j } from "../support/neo4j.js";
import { useStage } from "./stage.js";
import { extensions } from "./suites/extensions.js";
import { schemes } from "./suites/schemes.js";

describe.skipIf(!neo4j || !inject("chromium"))("the console", { timeout: 180_000 }, () => {
  const stage = useStage();
  for (const suite of [schemes, extensions]) suite(stage);
});
