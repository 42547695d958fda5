import type { AdminRule, ApiKey } from "../administration/records.js";
import type { Block } from "../blocks/records.js";
import type { Ability, Group, Permission, Resource, Role, User } from "../catalogue/records.js";
import type { Constraint } from "../constraints/records.js";
import type { DelegationRule } from "../delegating/records.js";
import type { PolicySetting } from "../deploying/settings.js";
import type { Grant, Receipt } from "../grants/records.js";
import type { Disclosure, Purpose } from "../purposes/records.js";
import type { Session } from "../sessions/records.js";
import type { Template, TemplateUse } from "../templates/records.js";
import type { Feedback } from "../trust/records.js";
import type { Fulfilment, Spending, UsageRule, Use } from "../usage/records.js";

export interface Counter {
  readonly id: string;
  readonly value: number;
}

/** What each table holds. Records are plain JSON, with null and never undefined, and their lists of ids are sorted. */
export interface Records {
  users: User;
  groups: Group;
  permissions: Permission;
  abilities: Ability;
  roles: Role;
  grants: Grant;
  delegationRules: DelegationRule;
  constraints: Constraint;
  adminRules: AdminRule;
  resources: Resource;
  purposes: Purpose;
  disclosures: Disclosure;
  settings: PolicySetting;
  templates: Template;
  templateUses: TemplateUse;
  usageRules: UsageRule;
  uses: Use;
  spendings: Spending;
  fulfilments: Fulfilment;
  blocks: Block;
  sessions: Session;
  feedback: Feedback;
  keys: ApiKey;
  counters: Counter;
  receipts: Receipt;
}

export type TableName = keyof Records;
/** Receipts are stored, and like ended grants never held in memory. */
export type LiveTableName = Exclude<TableName, "receipts">;

/** What last changed a record: the command itself, what followed from it, a constraint, or the clock. */
export type Cause = "COMMAND" | "SETTLING" | "CONSTRAINT" | "TIME";

/**
 * One record before and after a write. A grant or a use is never removed: `after` is its ended record. A completed
 * handover turns a delegation into an assignment under the same key.
 */
export type Change<Table extends TableName = TableName> = {
  [T in Table]: {
    readonly table: T;
    readonly key: string;
    readonly before: Records[T] | null;
    readonly after: Records[T] | null;
    readonly cause: Cause;
  };
}[Table];
