export { SERVER_LIMITS, type ServerLimits } from "./limits.js";
export { startServer, type Server, type ServerOptions } from "./server.js";
