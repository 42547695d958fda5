import { assign, unassign } from "./administration/assignments.js";
import { addMember, removeMember, updateUser } from "./administration/directory.js";
import { eraseUser } from "./administration/erasure.js";
import { createKey, revokeKey } from "./administration/keys.js";
import { addJunior, grantPermission, removeJunior, revokePermission } from "./administration/role-contents.js";
import { liftBlock, suspend } from "./blocks/commands.js";
import { accept, approve, decline } from "./delegating/consent.js";
import { delegate } from "./delegating/delegate.js";
import { addRole } from "./deploying/add-role.js";
import { applyPolicy, putEntry, removeEntry } from "./deploying/deploy.js";
import { joinApprover } from "./deploying/rule-terms.js";
import type { CommandName } from "./input/requests.js";
import { changeValidity } from "./revoking/change-validity.js";
import { relinquish, revoke, shrinkPath } from "./revoking/revoke.js";
import { activate, closeSession, deactivate, openSession } from "./sessions/commands.js";
import { recordFeedback } from "./trust/record-feedback.js";
import type { Handler } from "./write.js";

export const HANDLERS: { readonly [Name in CommandName]: Handler<Name> } = {
  delegate,
  accept,
  approve,
  decline,
  revoke,
  relinquish,
  shrinkPath,
  changeValidity,
  suspend,
  liftBlock,

  applyPolicy,
  assign,
  unassign,
  grantPermission,
  revokePermission,
  addJunior,
  removeJunior,
  addMember,
  removeMember,
  updateUser,
  eraseUser,
  recordFeedback,

  putUser: putEntry("users"),
  putGroup: putEntry("groups"),
  putPermission: putEntry("permissions"),
  putAbility: putEntry("abilities"),
  putRole: putEntry("roles"),
  addRole,
  putDelegationRule: (write, rule) => putEntry("delegationRules")(write, joinApprover(rule)),
  putConstraint: putEntry("constraints"),
  putAdminRule: putEntry("adminRules"),
  removeUser: removeEntry("users"),
  removeGroup: removeEntry("groups"),
  removePermission: removeEntry("permissions"),
  removeAbility: removeEntry("abilities"),
  removeRole: removeEntry("roles"),
  removeDelegationRule: removeEntry("delegationRules"),
  removeConstraint: removeEntry("constraints"),
  removeAdminRule: removeEntry("adminRules"),

  openSession,
  activate,
  deactivate,
  closeSession,

  createKey,
  revokeKey,
};

export const COMMAND_NAMES = Object.keys(HANDLERS) as readonly CommandName[];
