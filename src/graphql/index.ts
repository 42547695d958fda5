export { confined } from "./decisions/decision.js";
export { userTypeFault } from "./federation/names.js";
export { createContext, type Context } from "./request/context.js";
export { bugsAmong, codeOf, codedError, formatError } from "./request/errors.js";
export { batchSize, QUERY_LIMITS, withDefaults, type QueryLimits } from "./request/limits.js";
export {
  admit,
  runOperation,
  runSubgraphOperation,
  type Admitted,
  type OperationRequest,
} from "./request/operation.js";
export { subscribe } from "./request/subscribing.js";
export { buildLocumSchema, buildSubgraphSchema, printSchemaFiles, subgraphSdl } from "./schema/build.js";
