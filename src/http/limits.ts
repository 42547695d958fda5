import { QUERY_LIMITS, type QueryLimits } from "../graphql/index.js";

export interface ServerLimits extends QueryLimits {
  readonly bodyBytes: number;
  /** For `applyPolicy`, from the operator or a holder of locum:admin. */
  readonly policyBodyBytes: number;
  /** For each key, and for the tokens of each user, with no built-in permission. */
  readonly writesPerSecond: number;
  /** Of all tenants together, as is the next. One may have half of what the others leave. */
  readonly requestsInFlight: number;
  /** In the bodies of those requests; and as many again in answers that are still to be read. */
  readonly bytesInFlight: number;
  /** How long a request may wait for its turn on a busy server. */
  readonly waitMilliseconds: number;
  /** Open subscriptions. One caller may have half of what the others leave. */
  readonly subscribers: number;
}

export const SERVER_LIMITS: ServerLimits = {
  bodyBytes: 1024 * 1024,
  policyBodyBytes: 64 * 1024 * 1024,
  ...QUERY_LIMITS,
  writesPerSecond: 50,
  // So that one tenant's share is more than its queue of writes holds.
  requestsInFlight: 24_000,
  bytesInFlight: 64 * 1024 * 1024,
  waitMilliseconds: 2_000,
  subscribers: 1_000,
};
