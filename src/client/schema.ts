// Written by `npm run schema`, from schema/locum.graphql. Of an answer's type it has the scalars and enums only.

/** Whether an assignment works without a session. */
export type Activation =
  | "AUTOMATIC"
  | "REQUIRED";

/** What an admin rule can allow. */
export type AdminOperation =
  | "ASSIGN"
  | "UNASSIGN"
  | "GRANT_PERMISSION"
  | "REVOKE_PERMISSION"
  | "EDIT_HIERARCHY"
  | "DELEGATE_FOR"
  | "REVOKE_DELEGATION"
  | "EDIT_ROLES";

/** What becomes of the entries that a policy document leaves out. */
export type ApplyMode =
  | "MERGE"
  | "REPLACE";

/** What made a block, which says how much it takes. */
export type BlockKind =
  | "WEAK"
  | "STRONG"
  | "SUSPENSION";

/** How far along one consent is. */
export type Consent =
  | "NOT_ASKED"
  | "AWAITED"
  | "GIVEN";

/** What a constraint demands. */
export type ConstraintKind =
  | "SEPARATE_ROLES"
  | "SEPARATE_PERMISSIONS"
  | "SEPARATE_USERS"
  | "MAX_HOLDERS"
  | "MAX_ROLES"
  | "MAX_PERMISSIONS"
  | "REQUIRES_ROLE"
  | "REQUIRES_PERMISSION"
  | "SEPARATE_ON_RESOURCE"
  | "SEPARATE_ACTIVE_ROLES"
  | "EXPRESSION";

/** On what authority someone revokes. */
export type Dependency =
  | "DEPENDENT"
  | "INDEPENDENT";

/** Whether other ways of having the same thing go too. */
export type Dominance =
  | "WEAK"
  | "STRONG";

/** Why a grant ended. Values may be added. */
export type EndReason =
  | "REVOKED"
  | "RELINQUISHED"
  | "DECLINED"
  | "UNASSIGNED"
  | "HANDED_OVER"
  | "EXPIRED"
  | "SOURCE_LOST"
  | "UNQUALIFIED"
  | "RULE_WITHDRAWN"
  | "HOLDER_REMOVED"
  | "CONSTRAINT"
  | "MERGED";

/** What became of an entry. */
export type EntryEffect =
  | "ADDED"
  | "CHANGED"
  | "REMOVED";

/** Where a score comes from. */
export type FeedbackKind =
  | "EXPERIENCE"
  | "RECOMMENDATION";

/** What a finding is about. Values may be added. */
export type FindingKind =
  | "UNHOLDABLE_ROLE"
  | "UNUSABLE_RULE"
  | "UNDERCUT_CONSENT"
  | "TOO_FEW_HOLDERS"
  | "PERMANENT_DELEGATION"
  | "EQUAL_ROLES"
  | "MISSING_EDGE"
  | "REDUNDANT_EDGE"
  | "REDUNDANT_PERMISSION";

/** How far a value must be blurred before it is shown. */
export type Generalization =
  | "LOW"
  | "MEDIUM"
  | "HIGH"
  | "MAX";

/** How a grant came about. */
export type GrantKind =
  | "ASSIGNMENT"
  | "DELEGATION";

/** How a list of grants is sorted. */
export type GrantOrder =
  | "ID"
  | "ENDING";

/** How far along a grant is. */
export type GrantState =
  | "PENDING"
  | "ACTIVE"
  | "ENDED";

/** What a recipient can be. */
export type HolderKind =
  | "USER"
  | "GROUP"
  | "ROLE";

/** How far a user is trusted, or how much trust a permission asks. */
export type Level =
  | "LOW"
  | "MEDIUM"
  | "HIGH";

/** Why a grant did not allow. Values may be added. */
export type MissReason =
  | "PENDING"
  | "RELAY_ONLY"
  | "OTHER_PRINCIPAL"
  | "OUTSIDE_VALIDITY"
  | "OUT_OF_SCOPE"
  | "CONDITION_FALSE"
  | "DELEGATOR_DISABLED"
  | "BLOCKED"
  | "TRANSFERRED"
  | "NEEDS_ACTIVATION"
  | "OTHER_PURPOSE"
  | "ALLOWANCE_USED_UP"
  | "NOT_DISCLOSED";

/** What a delegation leaves to its delegator and gives its holder. */
export type Mode =
  | "GRANT"
  | "TRANSFER"
  | "RELAY"
  | "HANDOVER";

/** How often an obligation is owed. */
export type ObligationPer =
  | "USER"
  | "USE";

/** What happens to the delegations further down. */
export type Propagation =
  | "GLOBAL"
  | "LOCAL";

/** Why a write was refused. Values may be added. */
export type RefusalCode =
  | "INVALID"
  | "NOT_FOUND"
  | "ALREADY_EXISTS"
  | "IN_USE"
  | "CONFLICT"
  | "TOO_MANY_ENDED"
  | "LIMIT_EXCEEDED"
  | "CYCLE"
  | "NOT_AUTHORIZED"
  | "NOT_HELD"
  | "NOT_DELEGABLE"
  | "ABILITY_INDIVISIBLE"
  | "NO_RULE"
  | "PREREQUISITE_UNMET"
  | "NOT_QUALIFIED"
  | "NOT_TRUSTED"
  | "SCOPE_EXCEEDS_SOURCE"
  | "VALIDITY_EXCEEDS_SOURCE"
  | "DEPTH_EXCEEDED"
  | "WIDTH_EXCEEDED"
  | "DURATION_EXCEEDED"
  | "ALREADY_TRANSFERRED"
  | "BLOCKED"
  | "CONSTRAINT_VIOLATED"
  | "DENIED"
  | "OBLIGATION_UNMET"
  | "ALLOWANCE_USED_UP"
  | "FULL"
  | "NOT_IN_FORCE"
  | "ACTIVATIONS_USED_UP"
  | "DEPENDENCY_UNMET";

/** Whether a revocation also stops later delegations. */
export type Resilience =
  | "DELETE"
  | "NEGATIVE";

/** Who may revoke, besides administrators. */
export type Revokers =
  | "DELEGATOR"
  | "UPSTREAM"
  | "HOLDERS";

/** Why one role is drawn above another. */
export type RoleEdgeKind =
  | "DECLARED"
  | "REDUNDANT"
  | "IMPLIED";

/** Where a template comes from. */
export type TemplateKind =
  | "PREDEFINED"
  | "TEMPORARY"
  | "RETAINED"
  | "ROLE";

/** Over what time a ticket's activations are counted. */
export type TicketPer =
  | "ALL"
  | "WINDOW";

/** Why a use is over. Values may be added. */
export type UseEndReason =
  | "ENDED"
  | "DENIED"
  | "CONDITION_FALSE"
  | "OBLIGATION_UNMET"
  | "EVICTED";

/** What happens past `maxOpen`. */
export type WhenFull =
  | "REFUSE"
  | "EVICT_IDLEST";

/** Something to switch on or off in a session: `role` or `grant`. */
export interface ActivationInput {
  /** An open session of the caller's. */
  session: string;
  /** A role, through whichever grants carry it. */
  role?: string | null | undefined;
  /** One whole grant. */
  grant?: string | null | undefined;
  /** Why. A grant with `maxActivation` needs one. It is kept in the log. */
  reason?: string | null | undefined;
}

/** A new role, and its place in the hierarchy. */
export interface AddRoleInput {
  /** The one to make or replace. */
  id: string;
  /** What people call it. */
  name?: string | null | undefined;
  /** What it is for. */
  description?: string | null | undefined;
  /** The roles that it inherits from. */
  juniors?: readonly string[] | null | undefined;
  /** Its own permissions. A pattern such as invoice:* is expanded now. */
  permissions?: readonly string[] | null | undefined;
  /** Its own abilities. */
  abilities?: readonly string[] | null | undefined;
  /** Permissions that it has on a condition. */
  conditional?: readonly ConditionalInput[] | null | undefined;
  /** Those of `permissions` that meet no admin rule's prerequisite. */
  immobile?: readonly string[] | null | undefined;
  /** Those of `abilities` that meet no admin rule's prerequisite. */
  immobileAbilities?: readonly string[] | null | undefined;
  /** The roles that are to inherit from it. */
  seniors: readonly string[];
}

/** How much may be done through a delegation and all below it together. Give one or both. */
export interface AllowanceInput {
  /** How many uses. */
  uses?: number | null | undefined;
  /** What their amounts may add up to. */
  amount?: number | null | undefined;
}

/** What to add to a delegation. Give `add`, `to` or both. */
export interface AmendInput {
  /** A delegation, or the id that a family such as ID/1 and ID/2 shares. */
  id: string;
  /** Items that every recipient is to have as well. */
  add?: ItemsInput | null | undefined;
  /** Further recipients, who get what the first has, on its terms. */
  to?: readonly HolderInput[] | null | undefined;
  /** Why, in the caller's words. It is kept in the log. */
  reason?: string | null | undefined;
}

/** A policy document, and guards against applying it blindly. */
export interface ApplyPolicyInput {
  /** The policy, as its file has it. */
  document: object;
  /** What becomes of entries that it leaves out. */
  mode?: ApplyMode | null | undefined;
  /** Applies it only if this is still the latest revision (CONFLICT). */
  ifRevision?: string | null | undefined;
  /** Applies it only if at most this many grants end (TOO_MANY_ENDED). */
  maxEnded?: number | null | undefined;
}

/** A role for a user or group. */
export interface AssignInput {
  /** Makes the request safe to repeat, as in `delegate`. Left out, one is generated. */
  id?: string | null | undefined;
  /** The user or group. */
  to: HolderInput;
  /** The role. */
  role: string;
  /** The path of the resources that it covers. Left out: all. */
  scope?: string | null | undefined;
  /** When it is in force. Left out: from now on. */
  validity?: ValidityInput | null | undefined;
  /** A CEL expression that must be true at each check. */
  when?: string | null | undefined;
  /** Whether it counts towards prerequisites. */
  mobile?: boolean | null | undefined;
  /** Whether it works without a session. */
  activation?: Activation | null | undefined;
  /** With `activation: REQUIRED`: how long one activation may run. Each must then give a `reason`. */
  maxActivation?: string | null | undefined;
  /** Why, in the caller's words. It is kept in the log. */
  reason?: string | null | undefined;
}

/** Names a block. */
export interface BlockRef {
  /** The block's id. */
  id: string;
}

/** New times for a grant. */
export interface ChangeValidityInput {
  /** The delegation or assignment. */
  id: string;
  /** Its periods from now on. The past and the recurrence stay. */
  validity: ValidityInput;
  /** Whether time that it loses is lost further down too. */
  propagation?: Propagation | null | undefined;
  /** Why, in the caller's words. It is kept in the log. */
  reason?: string | null | undefined;
}

/** The question whether someone may do something. */
export interface CheckInput {
  /** Whom the question is about. Left out: the caller. Anyone else needs locum:check. */
  user?: string | null | undefined;
  /** What they want to do. */
  permission: string;
  /** What they want to do it to. */
  resource?: ResourceInput | null | undefined;
  /** A map of facts about the occasion, which expressions read as `context`. */
  context?: object | null | undefined;
  /** Counts only what is active in this session of the user's. */
  session?: string | null | undefined;
  /** Counts only the rights that come from this person. The user's own id counts only assignments. */
  onBehalfOf?: string | null | undefined;
  /** What they want it for. A permission that has disclosures is denied without one. */
  purpose?: string | null | undefined;
  /** Counts this one grant and no other. */
  via?: string | null | undefined;
  /** A later instant to answer for, supposing that nothing is written until then. Left out: now. */
  at?: string | Date | null | undefined;
}

/** A permission that a role has on a condition. */
export interface ConditionalInput {
  /** The permission. */
  permission: string;
  /** A CEL expression, which each check evaluates. */
  when: string;
}

/** A heartbeat of an open use. */
export interface ContinueUseInput {
  /** The use's id. */
  id: string;
  /** Replaces its `context`. Left out, that stays. */
  context?: object | null | undefined;
}

/** A new key. */
export interface CreateKeyInput {
  /** Whom it signs in as. */
  user: string;
  /** What it is for. */
  name?: string | null | undefined;
  /** When it stops working. Left out: when it is revoked. */
  until?: string | Date | null | undefined;
}

/** What to pass on, to whom, and on what terms. Name some items, or give `everything`. */
export interface DelegateInput {
  /** Makes the request safe to repeat: sent again unchanged, it returns the same grants and makes none. Several delegations get ID/1, ID/2 and so on. It may not hold ~, or begin with user: or group:. Left out, one is generated. */
  id?: string | null | undefined;
  /** The recipients, each once. All get it, or none does. */
  to?: readonly HolderInput[] | null | undefined;
  /** One of `templates`, in place of items. It fills in each field that is left at its default. */
  template?: string | null | undefined;
  /** Roles to pass on, each with its juniors. */
  roles?: readonly string[] | null | undefined;
  /** Abilities to pass on. */
  abilities?: readonly string[] | null | undefined;
  /** Single permissions to pass on. */
  permissions?: readonly string[] | null | undefined;
  /** Passes on all that the rules allow, in one delegation from each of the caller's grants. */
  everything?: boolean | null | undefined;
  /** Permissions to hold back, with those that imply them. */
  except?: readonly string[] | null | undefined;
  /** The grant to delegate from. Left out, Locum finds one, or several. */
  source?: string | null | undefined;
  /** A path such as eu/berlin, inside the source's scope. Left out: the source's. */
  scope?: string | null | undefined;
  /** When it is in force, inside the source's time. */
  validity?: ValidityInput | null | undefined;
  /** A CEL expression that must be true at each check. */
  when?: string | null | undefined;
  /** A CEL expression that must be, and stay, true of each recipient, `to`. */
  where?: string | null | undefined;
  /** What it leaves to the delegator and gives the holder. */
  mode?: Mode | null | undefined;
  /** How many more times it may be passed on. Null asks for all that source and rule allow. */
  furtherSteps?: number | null | undefined;
  /** What anyone further down must be. */
  onwardTo?: PrerequisiteInput | null | undefined;
  /** Limits on its use. With a ticket it cannot be passed on. */
  ticket?: TicketInput | null | undefined;
  /** A budget for each recipient, shared with all to whom they pass it on. */
  allowance?: AllowanceInput | null | undefined;
  /** It allows only checks that name one of these purposes, or one below. Left out: the source's. */
  purposes?: readonly string[] | null | undefined;
  /** The finest level at which it allows, no finer than the source's. Left out: the source's. */
  level?: Generalization | null | undefined;
  /** The delegator, if that is not the caller: for the operator, and under DELEGATE_FOR. */
  onBehalfOf?: string | null | undefined;
  /** Why. It stays on the delegation. */
  reason?: string | null | undefined;
}

/** Names a user, group, permission, ability, role, rule or constraint. */
export interface EntryRef {
  /** Its id. */
  id: string;
}

/** Which events are wanted. All that is given must hold, of what the caller may see. */
export interface EventFilter {
  /** Those that made, changed or ended this grant, or were aimed at it. */
  grant?: string | null | undefined;
  /** Those with this user as actor, or as the holder or delegator of a grant or block that they changed. */
  user?: string | null | undefined;
  /** Those of this mutation, or of `time`. */
  command?: string | null | undefined;
  /** Only refused writes, or only the others. */
  refused?: boolean | null | undefined;
  /** Those at this instant or later. */
  from?: string | Date | null | undefined;
  /** Those before this instant. */
  until?: string | Date | null | undefined;
}

/** One score for a user. */
export interface FeedbackInput {
  /** Whom it is about, who may not be the caller. */
  user: string;
  /** Where it comes from. */
  kind: FeedbackKind;
  /** From 0, the worst, to 1. */
  score: number;
  /** How much it counts beside the others. More than 0. */
  weight?: number | null | undefined;
}

/** That an obligation has been met, by a user or for a use. */
export interface FulfilInput {
  /** Its id in a usage rule. */
  obligation: string;
  /** Who met it. Alone, it also renews a recurring one for all their open uses. */
  user?: string | null | undefined;
  /** The use that it is for: an open one, or the id that one is about to start with. */
  use?: string | null | undefined;
}

/** Keeps the grants of which all that it says is true. */
export interface GrantFilter {
  /** They are of this kind. */
  kind?: GrantKind | null | undefined;
  /** They are in this state. The lists hold no ended grants. */
  state?: GrantState | null | undefined;
  /** They name this role. */
  role?: string | null | undefined;
  /** Their `until` is before this. */
  endsBefore?: string | Date | null | undefined;
}

/** What to add to a role: `permission` or `ability`. */
export interface GrantPermissionInput {
  /** The role. */
  role: string;
  /** The permission to add. */
  permission?: string | null | undefined;
  /** The ability to add. */
  ability?: string | null | undefined;
  /** Whether it counts towards admin rules' prerequisites. The latest wins. */
  mobile?: boolean | null | undefined;
}

/** Names a delegation. */
export interface GrantRef {
  /** The delegation's id. */
  id: string;
  /** Why, in the caller's words. It is kept in the log. */
  reason?: string | null | undefined;
}

/** A user, a group or a role. Give one field. */
export interface HolderInput {
  /** This user. */
  user?: string | null | undefined;
  /** The members of this group, at any nesting. */
  group?: string | null | undefined;
  /** Those who are assigned exactly this role. */
  role?: string | null | undefined;
}

/** Some roles, abilities and permissions. */
export interface ItemsInput {
  /** The roles. */
  roles?: readonly string[] | null | undefined;
  /** The abilities. */
  abilities?: readonly string[] | null | undefined;
  /** The permissions. */
  permissions?: readonly string[] | null | undefined;
}

/** One edge of the role hierarchy. */
export interface JuniorInput {
  /** The role that inherits. */
  senior: string;
  /** The role that it inherits from. */
  junior: string;
}

/** Names a key. */
export interface KeyRef {
  /** The key's id, not its secret. */
  id: string;
}

/** One direct membership of a group. */
export interface MemberInput {
  /** The group. */
  group: string;
  /** The user or group inside it. */
  member: HolderInput;
}

/** Who leaves, and who takes over. */
export interface OffboardInput {
  /** The user who leaves. */
  user: string;
  /** Takes over their personal assignments, with all that was delegated from those. Left out: nobody. */
  successor?: string | null | undefined;
  /** Why, in the caller's words. It is kept in the log. */
  reason?: string | null | undefined;
}

/** A new session. */
export interface OpenSessionInput {
  /** An id that no session has had before. */
  id: string;
  /** How long it stays open. */
  for?: string | null | undefined;
}

/** The roles that an admin rule is over. Give one field. */
export interface OverInput {
  /** Just these. */
  roles?: readonly string[] | null | undefined;
  /** Those in this range. */
  range?: RoleRangeInput | null | undefined;
  /** This role and every role below it. */
  domain?: string | null | undefined;
  /** The `adminScope` of this role. */
  adminScope?: string | null | undefined;
}

/** A stretch of time. */
export interface PeriodInput {
  /** Its first instant. Left out: now. */
  from?: string | Date | null | undefined;
  /** The first instant after it. Left out: it has no end. */
  until?: string | Date | null | undefined;
}

/** What a person must be. Every part given must hold, and only assigned roles count. */
export interface PrerequisiteInput {
  /** They have each of these roles. */
  allOf?: readonly string[] | null | undefined;
  /** They have at least one of these roles. */
  anyOf?: readonly string[] | null | undefined;
  /** They have none of these roles. */
  noneOf?: readonly string[] | null | undefined;
  /** They are in at least one of these groups. */
  groups?: readonly string[] | null | undefined;
  /** This CEL expression is true, with the person as `to`. */
  where?: string | null | undefined;
  /** Whether `allOf` and `anyOf` need an assignment that covers the scope in question. */
  inScope?: boolean | null | undefined;
}

/** A whole ability. */
export interface PutAbilityInput {
  /** The one to make or replace. */
  id: string;
  /** What people call it. */
  name?: string | null | undefined;
  /** What it is for. */
  description?: string | null | undefined;
  /** What it consists of. */
  permissions?: readonly string[] | null | undefined;
}

/** A whole admin rule. */
export interface PutAdminRuleInput {
  /** The rule to make or replace. */
  id: string;
  /** The role whose holders get the authority. */
  by: string;
  /** What they may do. */
  can: readonly AdminOperation[];
  /** The roles that they may do it with. */
  over: OverInput;
  /** What the people affected must be. Left out: anyone. */
  to?: PrerequisiteInput | null | undefined;
  /** If false, they give and take only immobile memberships. */
  mobile?: boolean | null | undefined;
}

/** A whole constraint. Give the fields that its kind names, and no others. */
export interface PutConstraintInput {
  /** The constraint to make or replace. */
  id: string;
  /** What it demands. */
  kind: ConstraintKind;
  /** The roles to keep apart, or that `users` may not share. */
  roles?: readonly string[] | null | undefined;
  /** The permissions to keep apart, or to keep `users` within. */
  permissions?: readonly string[] | null | undefined;
  /** The users that it is about. */
  users?: readonly string[] | null | undefined;
  /** The role that it is about. */
  role?: string | null | undefined;
  /** The permission that it is about. */
  permission?: string | null | undefined;
  /** The role or permission that must come with that one. */
  requires?: string | null | undefined;
  /** The most allowed. For a separation it is 1 if left out. */
  max?: number | null | undefined;
  /** For MAX_HOLDERS: fewer holders than this is a warning and a finding. */
  min?: number | null | undefined;
  /** A CEL expression that must be true of each holder, `subject`. */
  holds?: string | null | undefined;
  /** For SEPARATE_ON_RESOURCE: whether only open uses count. */
  concurrent?: boolean | null | undefined;
  /** The users whom it does not count. */
  exempt?: readonly string[] | null | undefined;
  /** Whether it holds even between scopes that do not overlap. */
  acrossScopes?: boolean | null | undefined;
}

/** A whole delegation rule. A field that is left out takes its default. */
export interface PutDelegationRuleInput {
  /** The rule to make or replace. */
  id: string;
  /** The rule applies to grants that carry this role. */
  from: string;
  /** What the delegator must be. Left out: anyone. */
  by?: PrerequisiteInput | null | undefined;
  /** What may be passed on, with all below it. Left out: `from`. */
  what?: ItemsInput | null | undefined;
  /** Whether only whole roles may be passed on. */
  whole?: boolean | null | undefined;
  /** Permissions that never pass under this rule. */
  except?: readonly string[] | null | undefined;
  /** What a recipient must be. Left out: anyone. */
  to?: PrerequisiteInput | null | undefined;
  /** What anyone further down must be. Left out: anyone. */
  onwardTo?: PrerequisiteInput | null | undefined;
  /** The kinds of recipient allowed. */
  recipients?: readonly HolderKind[] | null | undefined;
  /** The modes allowed. */
  modes?: readonly Mode[] | null | undefined;
  /** The longest chain of delegations. Null: no limit. */
  maxDepth?: number | null | undefined;
  /** The most live delegations at once by one delegator from one source. */
  maxWidth?: number | null | undefined;
  /** The longest that a delegation lasts, and its length if it names none. */
  maxDuration?: string | null | undefined;
  /** How far ahead a delegation may start. */
  maxLead?: string | null | undefined;
  /** A CEL expression that must be true at each check through its delegations. */
  when?: string | null | undefined;
  /** Whether a delegation waits for its recipient to accept. */
  acceptance?: boolean | null | undefined;
  /** A delegation waits for the approval of someone who is assigned this role. */
  approver?: string | null | undefined;
  /** A CEL expression over `approver`, `delegator` and `to` that each approver must meet. */
  approverWhere?: string | null | undefined;
  /** How many different people must approve. Left out: one. */
  approverCount?: number | null | undefined;
  /** The term that its delegations lie inside. With no `from` it has no start. No recurrence. */
  validity?: ValidityInput | null | undefined;
  /** Whether the delegator must have active what they pass on. */
  fromActive?: boolean | null | undefined;
  /** Whether its delegations may be taken away LOCAL, or moved up by that. */
  splice?: boolean | null | undefined;
  /** Whether a request must give a `reason`. */
  requireReason?: boolean | null | undefined;
  /** Who may revoke its delegations. */
  revokers?: Revokers | null | undefined;
  /** Whether NEGATIVE revocations are allowed. */
  blocks?: boolean | null | undefined;
  /** What happens below a recipient who stops qualifying. */
  onLapse?: Propagation | null | undefined;
  /** Whether a recipient's administrative scope must hold all that the role administers. */
  coveringScope?: boolean | null | undefined;
  /** Whether a would-be recipient may ask for it, with `request`. */
  requestable?: boolean | null | undefined;
}

/** A group. A field that is left out stays as it is. */
export interface PutGroupInput {
  /** The group to make or change. */
  id: string;
  /** What people call it. Null takes the name away. */
  name?: string | null | undefined;
  /** What it is for. Null takes the description away. */
  description?: string | null | undefined;
  /** All the users directly in it. */
  users?: readonly string[] | null | undefined;
  /** All the groups directly in it. */
  groups?: readonly string[] | null | undefined;
  /** Roles to assign with no limits, each as group:ID/ROLE. Replaces the assignments that were made this way. Those made by `assign` stay. */
  roles?: readonly string[] | null | undefined;
}

/** A whole permission. A field that is left out takes its default. */
export interface PutPermissionInput {
  /** The one to make or replace. */
  id: string;
  /** What people call it. */
  name?: string | null | undefined;
  /** What it is for. */
  description?: string | null | undefined;
  /** Permissions that come with it. */
  implies?: readonly string[] | null | undefined;
  /** Whether a delegation can carry it. */
  delegable?: boolean | null | undefined;
  /** A CEL expression that must be true of anyone, `to`, who is delegated it. */
  requires?: string | null | undefined;
  /** The same, for delegations with no end or of over 366 days. */
  requiresIfPermanent?: string | null | undefined;
  /** The least trust that its deputies need. */
  sensitivity?: Level | null | undefined;
}

/** A whole role. A list that is left out is empty. */
export interface PutRoleInput {
  /** The one to make or replace. */
  id: string;
  /** What people call it. */
  name?: string | null | undefined;
  /** What it is for. */
  description?: string | null | undefined;
  /** The roles that it inherits from. */
  juniors?: readonly string[] | null | undefined;
  /** Its own permissions. A pattern such as invoice:* is expanded now. */
  permissions?: readonly string[] | null | undefined;
  /** Its own abilities. */
  abilities?: readonly string[] | null | undefined;
  /** Permissions that it has on a condition. */
  conditional?: readonly ConditionalInput[] | null | undefined;
  /** Those of `permissions` that meet no admin rule's prerequisite. */
  immobile?: readonly string[] | null | undefined;
  /** Those of `abilities` that meet no admin rule's prerequisite. */
  immobileAbilities?: readonly string[] | null | undefined;
}

/** A user. A field that is left out stays as it is. */
export interface PutUserInput {
  /** The user to make or change. */
  id: string;
  /** What people call them. Null takes the name away. */
  name?: string | null | undefined;
  /** Replaces all their attributes; `updateUser` changes some. */
  attrs?: object | null | undefined;
  /** Whether to deny all their checks and refuse all their writes. */
  disabled?: boolean | null | undefined;
  /** Roles to assign with no limits, each as user:ID/ROLE. Replaces the assignments that were made this way. Those made by `assign` stay. */
  roles?: readonly string[] | null | undefined;
}

/** Windows that repeat in a time zone, such as office hours. Give `duration` or `end`. */
export interface RecurrenceInput {
  /** When the first window opens, in local time: 2030-01-07T09:00. */
  start: string;
  /** How it repeats, as an RFC 5545 rule: FREQ=WEEKLY;BYDAY=MO,WE. */
  rrule: string;
  /** How long each window stays open. */
  duration?: string | null | undefined;
  /** The local time at which each window closes: 17:00. */
  end?: string | null | undefined;
  /** An IANA name: Europe/Berlin. */
  timeZone: string;
}

/** The thing that a check is about. */
export interface ResourceInput {
  /** Its path, such as eu/berlin/invoice-17. Left out, only grants with no scope cover it. */
  id?: string | null | undefined;
  /** A map of facts about it, which expressions read as `resource.attrs`. */
  attrs?: object | null | undefined;
}

/** What to take back, and by which scheme. */
export interface RevokeInput {
  /** A delegation, or the id that a family such as ID/1 and ID/2 shares: all go, or none. */
  id: string;
  /** The part to take, which it must carry. Left out: all of it. */
  only?: ItemsInput | null | undefined;
  /** If its holder is a group or role: the members who lose it. Left out: all. */
  users?: readonly string[] | null | undefined;
  /** Whether those further down lose it too. */
  propagation?: Propagation | null | undefined;
  /** STRONG also takes it out of the holder's other delegations of overlapping scope. */
  dominance?: Dominance | null | undefined;
  /** Whether to take it away or to block it. */
  resilience?: Resilience | null | undefined;
  /** The authority to use. Left out: whichever the caller has. */
  dependency?: Dependency | null | undefined;
  /** For NEGATIVE: the block's id, with /1, /2 and so on for several `users`. Left out, it is generated. */
  blockId?: string | null | undefined;
  /** Why, in the caller's words. It is kept in the log. */
  reason?: string | null | undefined;
}

/** What to take from a role: `permission` or `ability`. */
export interface RevokePermissionInput {
  /** The role. */
  role: string;
  /** The permission to take. */
  permission?: string | null | undefined;
  /** The ability to take. */
  ability?: string | null | undefined;
  /** STRONG also takes it from every role below. */
  dominance?: Dominance | null | undefined;
}

/** The roles between two roles of the hierarchy. */
export interface RoleRangeInput {
  /** The lower end. */
  junior: string;
  /** The upper end. */
  senior: string;
  /** Whether the lower end itself is left out. */
  juniorOpen?: boolean | null | undefined;
  /** Whether the upper end itself is left out. */
  seniorOpen?: boolean | null | undefined;
}

/** Names a session. */
export interface SessionRef {
  /** The session's id. */
  id: string;
}

/** That someone is about to use a permission. */
export interface StartUseInput {
  /** Names the use. Sent again unchanged, the request books nothing more. */
  id: string;
  /** Who uses it. */
  user: string;
  /** What they do. */
  permission: string;
  /** What they do it to. Stored attributes win over these. */
  resource?: ResourceInput | null | undefined;
  /** A map of facts about the occasion, which expressions read as `context`. */
  context?: object | null | undefined;
  /** Counts only the rights that come from this person. */
  onBehalfOf?: string | null | undefined;
  /** Why they do it, as in a check. */
  purpose?: string | null | undefined;
  /** What to charge to allowances, from 0 to 2^53 - 1. Required where one counts amounts. */
  amount?: number | null | undefined;
  /** Whether it lasts until `endUse`, or until it is cut off. If not, it is over at once. */
  open?: boolean | null | undefined;
}

/** What to withhold, and from whom. */
export interface SuspendInput {
  /** The block's id. Left out, it is generated. */
  id?: string | null | undefined;
  /** Whom the block is on. */
  holder: HolderInput;
  /** What to withhold. Left out: each role that the caller may suspend now. */
  items?: ItemsInput | null | undefined;
  /** The path under which it applies. Left out: everywhere. */
  scope?: string | null | undefined;
  /** When it runs out. Left out: it stays until lifted. */
  until?: string | Date | null | undefined;
  /** Whether what they have delegated stops working too. */
  propagation?: Propagation | null | undefined;
  /** Why, in the caller's words. It is kept in the log. */
  reason?: string | null | undefined;
}

/** Names a tenant. */
export interface TenantRef {
  /** From 1 to 63 lower-case letters, digits and hyphens. */
  id: string;
}

/** Makes a delegation work only once activated in a session, and limits when it can be. */
export interface TicketInput {
  /** How often it can be activated. Left out: any number of times. */
  maxActivations?: number | null | undefined;
  /** What `maxActivations` is counted over. */
  per?: TicketPer | null | undefined;
  /** It works only while each of these is active. */
  whileActive?: readonly UserRoleInput[] | null | undefined;
  /** It works only while none of these is active. */
  whileInactive?: readonly UserRoleInput[] | null | undefined;
}

/** Which assignments to end. */
export interface UnassignInput {
  /** The user or group that they were made to. */
  from: HolderInput;
  /** The role. */
  role: string;
  /** Ends only those with this very scope. Left out: whatever their scope. */
  scope?: string | null | undefined;
  /** STRONG also ends that holder's assignments of senior roles. */
  dominance?: Dominance | null | undefined;
  /** Why, in the caller's words. It is kept in the log. */
  reason?: string | null | undefined;
}

/** Changes to a user. A field that is left out stays as it is. */
export interface UpdateUserInput {
  /** The user. */
  id: string;
  /** What people call them. Null takes the name away. */
  name?: string | null | undefined;
  /** A map of the attributes to set, with null for each to remove. The others stay. */
  attrs?: object | null | undefined;
  /** Whether to deny all their checks and refuse all their writes. */
  disabled?: boolean | null | undefined;
}

/** Names a use. */
export interface UseRef {
  /** The use's id. */
  id: string;
}

/** A role, as one user has it. */
export interface UserRoleInput {
  /** The user. */
  user: string;
  /** The role. */
  role: string;
}

/** When a grant is in force. Give `periods`, or else `from` with `until` or `for`. A delegation with no end given runs as long as its source and its rule allow. */
export interface ValidityInput {
  /** The first instant. Left out: now. */
  from?: string | Date | null | undefined;
  /** The first instant at which it is over. */
  until?: string | Date | null | undefined;
  /** Its length, counted from `from` in UTC. */
  for?: string | null | undefined;
  /** Several stretches. Those that touch become one. */
  periods?: readonly PeriodInput[] | null | undefined;
  /** Narrows the time to these windows. */
  recurrence?: RecurrenceInput | null | undefined;
}

export interface WhatCanArguments {
  /** What they want to do it to. */
  resource?: ResourceInput | null | undefined;
  /** A map of facts about the occasion, which expressions read as `context`. */
  context?: object | null | undefined;
  /** Counts only the rights that come from this person. The user's own id counts only assignments. */
  onBehalfOf?: string | null | undefined;
  /** What they want it for. A permission that has disclosures is denied without one. */
  purpose?: string | null | undefined;
  /** Whom the question is about. Left out: the caller. Anyone else needs locum:check. */
  user?: string | null | undefined;
  /** A later instant to answer for, supposing that nothing is written until then. Left out: now. */
  at?: string | Date | null | undefined;
  /** Answers from this revision or a later one, whichever server made it. */
  atLeast?: string | null | undefined;
}

export interface WhoCanArguments {
  /** What they want to do. */
  permission: string;
  /** What they want to do it to. */
  resource?: ResourceInput | null | undefined;
  /** A map of facts about the occasion, which expressions read as `context`. */
  context?: object | null | undefined;
  /** Counts only the rights that come from this person. The user's own id counts only assignments. */
  onBehalfOf?: string | null | undefined;
  /** What they want it for. A permission that has disclosures is denied without one. */
  purpose?: string | null | undefined;
  /** A later instant to answer for, supposing that nothing is written until then. Left out: now. */
  at?: string | Date | null | undefined;
  /** Answers from this revision or a later one, whichever server made it. */
  atLeast?: string | null | undefined;
}

export interface WhereCanArguments {
  /** What they want to do. */
  permission: string;
  /** Whom the question is about. Left out: the caller. Anyone else needs locum:check. */
  user?: string | null | undefined;
  /** A map of facts about the occasion, which expressions read as `context`. */
  context?: object | null | undefined;
  /** Counts only the rights that come from this person. The user's own id counts only assignments. */
  onBehalfOf?: string | null | undefined;
  /** Answers from this revision or a later one, whichever server made it. */
  atLeast?: string | null | undefined;
}

export interface WhatCanAnywhereArguments {
  /** Whom the question is about. Left out: the caller. Anyone else needs locum:check. */
  user?: string | null | undefined;
  /** A map of facts about the occasion, which expressions read as `context`. */
  context?: object | null | undefined;
  /** Counts only the rights that come from this person. The user's own id counts only assignments. */
  onBehalfOf?: string | null | undefined;
  /** Answers from this revision or a later one, whichever server made it. */
  atLeast?: string | null | undefined;
}

/** The answer to a check, and its grounds. */
export interface Decision {
  /** Yes or no. */
  allowed: boolean;
  /** The last write that the answer rests on. */
  revision: string;
  /** How far the value must be generalized before it is shown. Null on a denial, and if neither a disclosure nor a delegation says. */
  level: Generalization | null;
  /** The grounds in a sentence, for people. Its wording may change. */
  explanation: string;
  /** The next instant at which `allowed`, `via` or `level` could change with no write: that of the check itself, if a condition reads `now`. Null if there is none. */
  validUntil: string | null;
}

/** Resources that one grant allows: those that pass `scope`, `exceptScopes` and `condition`. */
export interface AccessClause {
  /** The resource must be at or below this path, by whole segments. Null: anywhere. */
  scope: string | null;
  /** It must not be at or below any of these, where a block or a transfer sets in. */
  exceptScopes: string[];
  /** CEL that must be true of it, and reads nothing but `resource`. If it fails, it is false. Null: none. */
  condition: string | null;
}

/** What a write did or, in a dry run, would do. All that is read below it is as the write leaves the tenant. A refusal is reported here, not as an error. */
export interface Outcome {
  /** True if nothing refused it. */
  ok: boolean;
  /** Pass it as `atLeast` to read this write on any server. If nothing changed, the latest. */
  revision: string;
  /** Things that were allowed, but look like mistakes. */
  warnings: string[];
}

/** One reason why a write was not made. */
export interface Refusal {
  /** What a program should match on. */
  code: RefusalCode;
  /** What went wrong and what would help, for people. Its wording may change. */
  message: string;
  /** The rule that refused, if one did. */
  rule: string | null;
  /** The constraint that would break, if one would. */
  constraint: string | null;
  /** The keys and list positions, from 0, that lead to the fault within `input`. Null if the fault is the caller's, who is disabled or unknown. */
  path: string[] | null;
}

/** A right that someone holds: an assignment, or a delegation that descends from one. */
export interface Grant {
  /** Never used for another grant, even after this one has ended. */
  id: string;
  /** How far along it is. */
  state: GrantState;
  /** Why it ended. Null while it is live. */
  endReason: EndReason | null;
  /** The path of the resources that it covers. Null: all. */
  scope: string | null;
  /** A CEL expression that must be true at each check. */
  when: string | null;
  /** When it was made. */
  createdAt: string;
  /** When it ended. Null while it is live. */
  endedAt: string | null;
  /** Why it was made, in its maker's words. */
  reason: string | null;
  /** A whole number, greater for a younger grant, even within an instant. */
  serial: number;
  /** The end of its last period. Null if that has none. */
  until: string | null;
  /** Whether it is ACTIVE, and now is inside its periods and every recurrence on its path. Blocks and conditions play no part. */
  inForce: boolean;
  /** How long one activation may run, which must then give a `reason`. Null: neither is asked. A live delegation has that of its root. */
  maxActivation: string | null;
  /** Those of accept, amend, approve, changeValidity, decline, relinquish, revoke and shrinkPath that would go through if the caller sent them now with its id. For amend and changeValidity, that is with nothing added. */
  actions: string[];
  /** How many delegations its path has, so 0 for an assignment. */
  depth: number;
  /** How many live delegations have it as their source. */
  width: number;
  /** How many steps down its furthest live delegation is. */
  height: number;
}

/** A budget that a delegation shares with all that is passed on from it. */
export interface Allowance {
  /** The id of the delegation that first had it. Those with the same id are one budget. */
  id: string;
  /** How many uses it allows. Null: any number. */
  uses: number | null;
  /** What their amounts may add up to. Null: anything. */
  amount: number | null;
  /** How many uses have been charged to it. Null once no live delegation draws on it. */
  usesSpent: number | null;
  /** The sum of their amounts. Null once no live delegation draws on it. */
  amountSpent: number | null;
  /** How many uses are left. Null once no live delegation draws on it, or if `uses` is. */
  usesLeft: number | null;
  /** How much is left. Null once no live delegation draws on it, or if `amount` is. */
  amountLeft: number | null;
}

/** One way to fulfil a purpose. */
export interface PurposePlan {
  /** The sum over its arcs, each as often as the plan passes along it. */
  cost: number;
  /** The least over its arcs; 1 if it has none. */
  trust: number;
  /** gamma × cost + (1 − gamma) × (1 − trust). */
  score: number;
}

/** A key that has just been made. */
export interface NewKey {
  /** What `revokeKey` takes, and what logs show. */
  id: string;
  /** The bearer token. Only its hash is kept, so it cannot be shown again. */
  secret: string;
}

export interface Mutations<Result, Options> {
  /** Passes on rights that the caller holds, if a delegation rule allows it. */
  readonly delegate: (input: DelegateInput, options?: Options) => Promise<Result>;
  /** The recipient agrees to a delegation that waits for them. */
  readonly accept: (input: GrantRef, options?: Options) => Promise<Result>;
  /** An approver agrees to a delegation that waits for approval. */
  readonly approve: (input: GrantRef, options?: Options) => Promise<Result>;
  /** The recipient or an approver ends a delegation that waits for consent. */
  readonly decline: (input: GrantRef, options?: Options) => Promise<Result>;
  /** Asks the user in `onBehalfOf` for a delegation to the caller, under a requestable rule. It waits seven days for their `approve`. */
  readonly request: (input: DelegateInput, options?: Options) => Promise<Result>;
  /** Lets the delegator extend a delegation to more items or people, judged as a new one would be. */
  readonly amend: (input: AmendInput, options?: Options) => Promise<Result>;
  /** Disables a leaver, and ends their grants, their loans to others, and their memberships, sessions and keys. It needs locum:admin. */
  readonly offboard: (input: OffboardInput, options?: Options) => Promise<Result>;
  /** Makes a user, or changes one. */
  readonly putUser: (input: PutUserInput, options?: Options) => Promise<Result>;
  /** Makes a group, or changes one. */
  readonly putGroup: (input: PutGroupInput, options?: Options) => Promise<Result>;
  /** Makes a permission, or replaces one. */
  readonly putPermission: (input: PutPermissionInput, options?: Options) => Promise<Result>;
  /** Makes an ability, or replaces one. */
  readonly putAbility: (input: PutAbilityInput, options?: Options) => Promise<Result>;
  /** Makes a role, or replaces one. The change flows down every delegation at once. */
  readonly putRole: (input: PutRoleInput, options?: Options) => Promise<Result>;
  /** Makes a role below others. Under EDIT_ROLES it may have only what each of them has already. */
  readonly addRole: (input: AddRoleInput, options?: Options) => Promise<Result>;
  /** Removes a user, with their grants and keys. Refused (IN_USE) while a rule or constraint names it. */
  readonly removeUser: (input: EntryRef, options?: Options) => Promise<Result>;
  /** Takes the name and attributes of a removed user out of the log, for good. It needs locum:admin. */
  readonly eraseUser: (input: EntryRef, options?: Options) => Promise<Result>;
  /** Removes a group, and ends its grants. Refused (IN_USE) while a rule or constraint names it. */
  readonly removeGroup: (input: EntryRef, options?: Options) => Promise<Result>;
  /** Removes a permission from the catalogue and all that has it. Refused (IN_USE) while a rule or constraint names it. */
  readonly removePermission: (input: EntryRef, options?: Options) => Promise<Result>;
  /** Removes an ability from the catalogue and all that has it. Refused (IN_USE) while a rule or constraint names it. */
  readonly removeAbility: (input: EntryRef, options?: Options) => Promise<Result>;
  /** Removes a role, and ends its assignments. Refused (IN_USE) while a rule or constraint names it. */
  readonly removeRole: (input: EntryRef, options?: Options) => Promise<Result>;
  /** Makes a key. A refusal is an error here, since there is no outcome. For the operator and holders of locum:admin, and never while acting as someone. */
  readonly createKey: (input: CreateKeyInput) => Promise<NewKey>;
  /** Stops a key from working. For the operator and holders of locum:admin, and never while acting as someone. */
  readonly revokeKey: (input: KeyRef) => Promise<Result>;
  /** Makes an empty tenant. For the operator only. */
  readonly createTenant: (input: TenantRef) => Promise<Result>;
  /** Deletes a tenant for good, with its history and keys. For the operator only; `default` stays. */
  readonly removeTenant: (input: TenantRef) => Promise<Result>;
  /** Books a use to the first grant that allows it, charges the allowances on that grant's path, and makes the updates of its usage rules. It needs locum:use. */
  readonly startUse: (input: StartUseInput, options?: Options) => Promise<Result>;
  /** Says that an open use goes on. DENIED if it is over. If this very write cuts it off, the outcome is ok and its `use` is not open. It needs locum:use. */
  readonly continueUse: (input: ContinueUseInput, options?: Options) => Promise<Result>;
  /** Ends a use, if it is still open. It needs locum:use. */
  readonly endUse: (input: UseRef, options?: Options) => Promise<Result>;
  /** Records that an obligation of a usage rule was met. It needs locum:use. */
  readonly fulfil: (input: FulfilInput, options?: Options) => Promise<Result>;
  /** Applies a policy document in one write. Doing so twice changes nothing. */
  readonly applyPolicy: (input: ApplyPolicyInput, options?: Options) => Promise<Result>;
  /** Gives a role to a user or group, as a new assignment beside any that they have. */
  readonly assign: (input: AssignInput, options?: Options) => Promise<Result>;
  /** Ends assignments, and all that was delegated from them. NOT_FOUND if none. */
  readonly unassign: (input: UnassignInput, options?: Options) => Promise<Result>;
  /** Adds a permission or ability to a role. */
  readonly grantPermission: (input: GrantPermissionInput, options?: Options) => Promise<Result>;
  /** Takes a permission or ability from a role that has it. */
  readonly revokePermission: (input: RevokePermissionInput, options?: Options) => Promise<Result>;
  /** Makes one role inherit from another. */
  readonly addJunior: (input: JuniorInput, options?: Options) => Promise<Result>;
  /** Stops one role inheriting directly from another. NOT_FOUND if it does not. */
  readonly removeJunior: (input: JuniorInput, options?: Options) => Promise<Result>;
  /** Puts a user or group in a group. */
  readonly addMember: (input: MemberInput, options?: Options) => Promise<Result>;
  /** Takes a direct member out of a group. NOT_FOUND if they are not one. */
  readonly removeMember: (input: MemberInput, options?: Options) => Promise<Result>;
  /** Changes a user who exists. Delegations that they no longer qualify for end. */
  readonly updateUser: (input: UpdateUserInput, options?: Options) => Promise<Result>;
  /** Adds to what a user's trust is worked out from. It needs locum:feedback. */
  readonly recordFeedback: (input: FeedbackInput, options?: Options) => Promise<Result>;
  /** Takes back a delegation or a part of it. By default all that rests on it goes too. */
  readonly revoke: (input: RevokeInput, options?: Options) => Promise<Result>;
  /** Gives up a delegation that reaches the caller, and all that they made from it. */
  readonly relinquish: (input: GrantRef, options?: Options) => Promise<Result>;
  /** Revokes each link between the caller and a delegation below them, which stays. */
  readonly shrinkPath: (input: GrantRef, options?: Options) => Promise<Result>;
  /** Shortens a delegation or, for its delegator, extends it. An assignment is changed by whoever could have made it. */
  readonly changeValidity: (input: ChangeValidityInput, options?: Options) => Promise<Result>;
  /** An administrator blocks someone's rights, assigned or delegated, ending nothing. */
  readonly suspend: (input: SuspendInput, options?: Options) => Promise<Result>;
  /** Ends a block, so that what is still live works again. */
  readonly liftBlock: (input: BlockRef, options?: Options) => Promise<Result>;
  /** Makes or replaces a rule that allows delegating. Delegations that no rule allows any more end. */
  readonly putDelegationRule: (input: PutDelegationRuleInput, options?: Options) => Promise<Result>;
  /** Removes a delegation rule. Delegations that no rule allows any more end. */
  readonly removeDelegationRule: (input: EntryRef, options?: Options) => Promise<Result>;
  /** Makes or replaces a constraint. Delegations that break it give way; if assignments or roles do, it is refused. */
  readonly putConstraint: (input: PutConstraintInput, options?: Options) => Promise<Result>;
  /** Removes a constraint. */
  readonly removeConstraint: (input: EntryRef, options?: Options) => Promise<Result>;
  /** Makes or replaces a rule that gives a role some administrative power. */
  readonly putAdminRule: (input: PutAdminRuleInput, options?: Options) => Promise<Result>;
  /** Removes an admin rule. What was done under it stays. */
  readonly removeAdminRule: (input: EntryRef, options?: Options) => Promise<Result>;
  /** Opens a session for the caller, with nothing active in it. */
  readonly openSession: (input: OpenSessionInput, options?: Options) => Promise<Result>;
  /** Switches on a role or grant in a session, spending a ticket only if there is no other way. It lapses when its grant stops being in force, and does not come back by itself. */
  readonly activate: (input: ActivationInput, options?: Options) => Promise<Result>;
  /** Switches off a role or grant in a session, if it is on. */
  readonly deactivate: (input: ActivationInput, options?: Options) => Promise<Result>;
  /** Closes a session, and switches off all that is active in it. */
  readonly closeSession: (input: SessionRef, options?: Options) => Promise<Result>;
}

export const MUTATIONS = {
  delegate: {"takes":{"input":"DelegateInput!","dryRun":"Boolean"},"gives":"Outcome"},
  accept: {"takes":{"input":"GrantRef!","dryRun":"Boolean"},"gives":"Outcome"},
  approve: {"takes":{"input":"GrantRef!","dryRun":"Boolean"},"gives":"Outcome"},
  decline: {"takes":{"input":"GrantRef!","dryRun":"Boolean"},"gives":"Outcome"},
  request: {"takes":{"input":"DelegateInput!","dryRun":"Boolean"},"gives":"Outcome"},
  amend: {"takes":{"input":"AmendInput!","dryRun":"Boolean"},"gives":"Outcome"},
  offboard: {"takes":{"input":"OffboardInput!","dryRun":"Boolean"},"gives":"Outcome"},
  putUser: {"takes":{"input":"PutUserInput!","dryRun":"Boolean"},"gives":"Outcome"},
  putGroup: {"takes":{"input":"PutGroupInput!","dryRun":"Boolean"},"gives":"Outcome"},
  putPermission: {"takes":{"input":"PutPermissionInput!","dryRun":"Boolean"},"gives":"Outcome"},
  putAbility: {"takes":{"input":"PutAbilityInput!","dryRun":"Boolean"},"gives":"Outcome"},
  putRole: {"takes":{"input":"PutRoleInput!","dryRun":"Boolean"},"gives":"Outcome"},
  addRole: {"takes":{"input":"AddRoleInput!","dryRun":"Boolean"},"gives":"Outcome"},
  removeUser: {"takes":{"input":"EntryRef!","dryRun":"Boolean"},"gives":"Outcome"},
  eraseUser: {"takes":{"input":"EntryRef!","dryRun":"Boolean"},"gives":"Outcome"},
  removeGroup: {"takes":{"input":"EntryRef!","dryRun":"Boolean"},"gives":"Outcome"},
  removePermission: {"takes":{"input":"EntryRef!","dryRun":"Boolean"},"gives":"Outcome"},
  removeAbility: {"takes":{"input":"EntryRef!","dryRun":"Boolean"},"gives":"Outcome"},
  removeRole: {"takes":{"input":"EntryRef!","dryRun":"Boolean"},"gives":"Outcome"},
  createKey: {"takes":{"input":"CreateKeyInput!"},"gives":"NewKey"},
  revokeKey: {"takes":{"input":"KeyRef!"},"gives":"Outcome"},
  createTenant: {"takes":{"input":"TenantRef!"},"gives":"Outcome"},
  removeTenant: {"takes":{"input":"TenantRef!"},"gives":"Outcome"},
  startUse: {"takes":{"input":"StartUseInput!","dryRun":"Boolean"},"gives":"Outcome"},
  continueUse: {"takes":{"input":"ContinueUseInput!","dryRun":"Boolean"},"gives":"Outcome"},
  endUse: {"takes":{"input":"UseRef!","dryRun":"Boolean"},"gives":"Outcome"},
  fulfil: {"takes":{"input":"FulfilInput!","dryRun":"Boolean"},"gives":"Outcome"},
  applyPolicy: {"takes":{"input":"ApplyPolicyInput!","dryRun":"Boolean"},"gives":"Outcome"},
  assign: {"takes":{"input":"AssignInput!","dryRun":"Boolean"},"gives":"Outcome"},
  unassign: {"takes":{"input":"UnassignInput!","dryRun":"Boolean"},"gives":"Outcome"},
  grantPermission: {"takes":{"input":"GrantPermissionInput!","dryRun":"Boolean"},"gives":"Outcome"},
  revokePermission: {"takes":{"input":"RevokePermissionInput!","dryRun":"Boolean"},"gives":"Outcome"},
  addJunior: {"takes":{"input":"JuniorInput!","dryRun":"Boolean"},"gives":"Outcome"},
  removeJunior: {"takes":{"input":"JuniorInput!","dryRun":"Boolean"},"gives":"Outcome"},
  addMember: {"takes":{"input":"MemberInput!","dryRun":"Boolean"},"gives":"Outcome"},
  removeMember: {"takes":{"input":"MemberInput!","dryRun":"Boolean"},"gives":"Outcome"},
  updateUser: {"takes":{"input":"UpdateUserInput!","dryRun":"Boolean"},"gives":"Outcome"},
  recordFeedback: {"takes":{"input":"FeedbackInput!","dryRun":"Boolean"},"gives":"Outcome"},
  revoke: {"takes":{"input":"RevokeInput!","dryRun":"Boolean"},"gives":"Outcome"},
  relinquish: {"takes":{"input":"GrantRef!","dryRun":"Boolean"},"gives":"Outcome"},
  shrinkPath: {"takes":{"input":"GrantRef!","dryRun":"Boolean"},"gives":"Outcome"},
  changeValidity: {"takes":{"input":"ChangeValidityInput!","dryRun":"Boolean"},"gives":"Outcome"},
  suspend: {"takes":{"input":"SuspendInput!","dryRun":"Boolean"},"gives":"Outcome"},
  liftBlock: {"takes":{"input":"BlockRef!","dryRun":"Boolean"},"gives":"Outcome"},
  putDelegationRule: {"takes":{"input":"PutDelegationRuleInput!","dryRun":"Boolean"},"gives":"Outcome"},
  removeDelegationRule: {"takes":{"input":"EntryRef!","dryRun":"Boolean"},"gives":"Outcome"},
  putConstraint: {"takes":{"input":"PutConstraintInput!","dryRun":"Boolean"},"gives":"Outcome"},
  removeConstraint: {"takes":{"input":"EntryRef!","dryRun":"Boolean"},"gives":"Outcome"},
  putAdminRule: {"takes":{"input":"PutAdminRuleInput!","dryRun":"Boolean"},"gives":"Outcome"},
  removeAdminRule: {"takes":{"input":"EntryRef!","dryRun":"Boolean"},"gives":"Outcome"},
  openSession: {"takes":{"input":"OpenSessionInput!","dryRun":"Boolean"},"gives":"Outcome"},
  activate: {"takes":{"input":"ActivationInput!","dryRun":"Boolean"},"gives":"Outcome"},
  deactivate: {"takes":{"input":"ActivationInput!","dryRun":"Boolean"},"gives":"Outcome"},
  closeSession: {"takes":{"input":"SessionRef!","dryRun":"Boolean"},"gives":"Outcome"},
} as const;

export const QUESTIONS = {
  whatCan: {"resource":"ResourceInput","context":"JSON","onBehalfOf":"ID","purpose":"ID","user":"ID","at":"DateTime","atLeast":"Revision"},
  whoCan: {"permission":"ID!","resource":"ResourceInput","context":"JSON","onBehalfOf":"ID","purpose":"ID","at":"DateTime","atLeast":"Revision"},
  whereCan: {"permission":"ID!","user":"ID","context":"JSON","onBehalfOf":"ID","atLeast":"Revision"},
  whatCanAnywhere: {"user":"ID","context":"JSON","onBehalfOf":"ID","atLeast":"Revision"},
} as const;

export const LEAVES = {
  Decision: "allowed revision level explanation validUntil",
  AccessClause: "scope exceptScopes condition",
  Outcome: "ok revision warnings",
  Refusal: "code message rule constraint path",
  Grant: "id state endReason scope when createdAt endedAt reason serial until inForce maxActivation actions depth width height",
  Allowance: "id uses amount usesSpent amountSpent usesLeft amountLeft",
  PurposePlan: "cost trust score",
  NewKey: "id secret",
} as const;
