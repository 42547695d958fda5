export { namesAGrant } from "./administration/discretion.js";
export { ERASURES } from "./administration/erasure.js";
export { rolesOver } from "./administration/over.js";
export { amountingTo, mayActAs } from "./administration/powers.js";
export { blockConcerns, concerns } from "./administration/readers.js";
export * from "./administration/records.js";
export { blocksOnUser } from "./blocks/loss.js";
export * from "./blocks/records.js";
export { BUILT_IN_PERMISSIONS, POWERS, type Power } from "./catalogue/built-in.js";
export { closure } from "./catalogue/graphs.js";
export { groupsOf, memberSequence } from "./catalogue/groups.js";
export { PermissionSet } from "./catalogue/permission-set.js";
export * from "./catalogue/records.js";
export { COMMAND_NAMES } from "./commands.js";
export * from "./constraints/records.js";
export { falseCondition } from "./decision/conditions.js";
export { holdingsOf, type Holding } from "./decision/holding.js";
export { includes, plainSetting, type Question, type Setting } from "./decision/question.js";
export {
  allowing,
  blocksBehind,
  isOutright,
  MISS_REASONS,
  missOf,
  transferTaking,
  type MissReason,
} from "./decision/tests.js";
export { isRequest, requestedFor } from "./asking/records.js";
export { actionsOn } from "./delegating/actions.js";
export { candidates } from "./delegating/candidates.js";
export { inboxOf } from "./delegating/inbox.js";
export { delegationOptions, type DelegationOption } from "./delegating/options.js";
export { approvalsNeeded } from "./delegating/quorum.js";
export * from "./delegating/records.js";
export { termAsWritten } from "./delegating/term.js";
export { sectionReaders, SECTIONS } from "./deploying/document.js";
export type { PolicyDocument } from "./deploying/entries.js";
export { entryChanges, type EntryChange } from "./deploying/entry-changes.js";
export { exportPolicy } from "./deploying/export.js";
export { settingShapes } from "./deploying/settings.js";
export { usersAffected } from "./endings/affected.js";
export { timeStep } from "./endings/pass-time.js";
export { certain, LocumError, type ErrorCode } from "./errors.js";
export { allows, execute, refused, type Command, type Execution } from "./execute.js";
export { EFFECTS, type Effect } from "./grants/effects.js";
export { fill } from "./expression/fill.js";
export { compilePattern } from "./expression/pattern.js";
export { nanosecondsOf, print } from "./expression/print.js";
export { compileResidue, parseTerm } from "./expression/residue.js";
export { argument, FAILS, pathIn, type Term } from "./expression/term.js";
export { validUntil } from "./foresight/valid-until.js";
export { lossesBetween, type GrantLoss } from "./grants/losses.js";
export { childrenOf, delegationsOn, isInForce, pathOf, type Path } from "./grants/path.js";
export { pathsReaching } from "./grants/reach.js";
export * from "./grants/records.js";
export { pathFault } from "./grants/scope.js";
export { standingOf } from "./grants/standing.js";
export { byId, compareIds, sortedIds } from "./ids.js";
export { inputSchemas, type CommandName, type Input } from "./input/requests.js";
export { isObject, jsonFault, orderedJson, same, type Json, type JsonObject } from "./json.js";
export { longerThan, MODEL_LIMITS, type ModelLimits } from "./limits.js";
export { Whereabouts, type AccessClause } from "./listing/clauses.js";
export { isIn, type Region } from "./listing/region.js";
export { disclose, levelOf } from "./purposes/disclosing.js";
export { coarseness, isCoarser } from "./purposes/levels.js";
export { purposesMissed } from "./purposes/narrowing.js";
export { planPurpose, type PlanStep, type PurposePlan } from "./planning/plan.js";
export * from "./purposes/records.js";
export { REFUSAL_CODES, refusal, type InputPath, type Refusal, type RefusalCode } from "./refusal.js";
export { FINDING_KINDS, type Finding, type FindingKind } from "./review/finding.js";
export { findingsOf } from "./review/findings.js";
export { roleGraphOf, type RoleEdge, type RoleGraph } from "./review/role-graph.js";
export { grantsToActivate } from "./sessions/needs.js";
export { occasionsIn } from "./sessions/occasions.js";
export * from "./sessions/records.js";
export * from "./state/change.js";
export { applyChanges, Draft } from "./state/draft.js";
export type { History } from "./state/history.js";
export { allIn, merged, narrowed, sequenceOf, type Listing, type Sequence } from "./state/sequence.js";
export { ANY_CONSENT, emptyState, LIVE_TABLES, nextDue, type State } from "./state/state.js";
export { touchedBy } from "./state/touched.js";
export { listTemplates, type ListedTemplate, type TemplateQuestion } from "./templates/listing.js";
export type { TemplateKind } from "./templates/records.js";
export { addDuration, DURATION_PATTERN, isDuration } from "./time/duration.js";
export { formatInstant, INSTANT_PATTERN, parseInstant, type Instant } from "./time/instant.js";
export { lastUntil, type Period } from "./time/periods.js";
export type { Recurrence } from "./time/recurrence.js";
export * from "./trust/records.js";
export { trustOf, type Trust } from "./trust/trust.js";
export * from "./usage/index.js";
export {
  capitalize,
  counted,
  describeBlocks,
  describeGrant,
  describeHolder,
  describeItems,
  describeScope,
  listIds,
  listPhrases,
  describeWait,
  nearest,
  quote,
} from "./words.js";
export type { Circumstances } from "./write.js";
export { each, filtered, finish, flatMapped, sorted, type Work } from "./work.js";
