export { openGateway, type GatewayOptions } from "./gateway.js";
export type { Visitor } from "./run/served.js";
