import { describe, inject } from "vitest";
import { neo4j } from "../support/neo4j.js";
import { useStage } from "./stage.js";
import { administering } from "./suites/administering.js";
import { hostileText } from "./suites/hostile-text.js";
import { signingIn } from "./suites/signing-in.js";

// One file, so that they share a server and a browser.
describe.skipIf(!neo4j || !inject("chromium"))("the console", { timeout: 180_000 }, () => {
  const stage = useStage();
  for (const suite of [administering, hostileText, signingIn]) suite(stage);
});
