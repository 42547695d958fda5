export type {
  AccessClause,
  Assignment,
  Decision,
  Delegation,
  Grant,
  Holder,
  Outcome,
} from "./engine/library/answers.js";
export type { AnywhereOptions, CheckInput, CheckOptions, ListingOptions, Locum } from "./engine/library/locum.js";
export type { MutationOptions, Mutations } from "./engine/library/mutations.js";
export { openLocum, type LocumOptions } from "./engine/library/open.js";
export type { Template, TemplateOptions } from "./engine/library/planning.js";
export type { Allowance, Use } from "./engine/library/uses.js";
export { clausesToPredicate, clausesToSql, type SqlColumn, type SqlFilter, type SqlOptions } from "./filters/index.js";
export { LocumError, type PolicyDocument, type PurposePlan, type Refusal } from "./model/index.js";
