export type { Entry } from "../../store/index.js";
export { formatRevision, type Revision } from "../revision.js";
export type { Past, TenantHistory } from "./history.js";
export { EventReader, isOfGrant, type Audience, type EventFilter } from "./reader.js";
export { summaryOf } from "./summary.js";
export { Turnstile } from "./turnstile.js";
