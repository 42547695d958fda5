export { createContext, type Context, type ContextOptions } from "./request/context.js";
export { bugsAmong, codeOf, codedError, formatError } from "./request/errors.js";
export { QUERY_LIMITS, withDefaults, type QueryLimits } from "./request/limits.js";
export { admit, runOperation, type Admitted, type OperationRequest } from "./request/operation.js";
export { buildLocumSchema, printLocumSchema } from "./schema/build.js";
