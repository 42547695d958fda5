import { QUERY_LIMITS, type QueryLimits } from "../graphql/index.js";

export interface ServerLimits extends QueryLimits {
  readonly bodyBytes: number;
  /** For `applyPolicy`, from the operator or a holder of locum:admin. */
  readonly policyBodyBytes: number;
  /** For each key, and for the tokens of each user, with no built-in permission. */
  readonly writesPerSecond: number;
}

export const SERVER_LIMITS: ServerLimits = {
  bodyBytes: 1024 * 1024,
  policyBodyBytes: 64 * 1024 * 1024,
  ...QUERY_LIMITS,
  writesPerSecond: 50,
};
