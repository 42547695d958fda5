export type { ServerLimits } from "./limits.js";
export type { OidcSettings } from "./oidc/settings.js";
export { startServer, type ServeApi, type Server, type ServerOptions } from "./server.js";
