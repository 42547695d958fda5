export type { AccessClause, Decision, Grant, Holder, Outcome, PurposePlan, Refusal, Template, Use } from "./answers.js";
export { createClient, type Client } from "./client.js";
export type { ClientOptions } from "./connection.js";
export { LocumError, type ErrorCode } from "./errors.js";
export type { MutationOptions, Mutations } from "./mutations.js";
export type { CheckInput, CheckOptions } from "./questions.js";
export type * as Api from "./schema.js";
