export * from "../model/index.js";
export type { CascadePage, CascadeRequest, Clock, Graph, Neo4jSettings, StatementListener } from "../store/index.js";
export { applyDocument, type ApplyOptions } from "./apply-document.js";
export { DEFAULT_TENANT, openEngine } from "./engine.js";
export { inSlices, inTurns } from "./slices.js";
export * from "./snapshot.js";
export * from "./types.js";
export type { Vitals } from "./vitals.js";
export { witnessed, type Decided, type Witness } from "./witness.js";
