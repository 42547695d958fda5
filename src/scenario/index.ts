export { readScenario } from "./read.js";
export { runScenario, type Report } from "./run.js";
export type { Scenario } from "./steps.js";
