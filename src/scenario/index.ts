export { readScenario } from "./read.js";
export { runScenario } from "./run.js";
