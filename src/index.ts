export type { Assignment, Decision, Delegation, Grant, Holder, Outcome } from "./engine/library/answers.js";
export type { CheckInput, CheckOptions, ListingOptions, Locum } from "./engine/library/locum.js";
export type { MutationOptions, Mutations } from "./engine/library/mutations.js";
export { openLocum, type LocumOptions } from "./engine/library/open.js";
export { LocumError, type PolicyDocument, type Refusal } from "./model/index.js";
