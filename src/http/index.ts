export { SERVER_LIMITS, type ServerLimits } from "./limits.js";
export type { OidcSettings } from "./oidc/settings.js";
export type { SignedIn } from "./sign-in.js";
export { startServer, type ServeApi, type Server, type ServerOptions, type Surroundings } from "./server.js";
