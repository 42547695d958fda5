export { openGateway, type Gateway, type GatewayOptions } from "./gateway.js";
export type { Visitor } from "./run/served.js";
