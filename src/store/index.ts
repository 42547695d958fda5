export {
  prunedMeanwhile,
  type Amendment,
  type Annals,
  type Entry,
  type Exchange,
  type Oldest,
  type Search,
} from "./annals.js";
export { Archive } from "./archive.js";
export type { CopiedEvent, Filling, Unfillable } from "./copy.js";
export { firstHead, FORMAT, headAfter, newerFormat, type Event } from "./event.js";
export { MemoryStore } from "./memory/store.js";
export { traverse } from "./memory/traversal.js";
export { openNeo4jStore, type Neo4jSettings, type StatementListener } from "./neo4j/index.js";
export { pathTo } from "./paths.js";
export type * from "./store.js";
export { grantNamedBy, touchedIds } from "./touched.js";
