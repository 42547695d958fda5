import { assign, unassign } from "./administration/assignments.js";
import { addMember, removeMember, updateUser } from "./administration/directory.js";
import { eraseUser } from "./administration/erasure.js";
import { createKey, revokeKey } from "./administration/keys.js";
import { addJunior, grantPermission, removeJunior, revokePermission } from "./administration/role-contents.js";
import { amendFamily } from "./amending/amend.js";
import { onWhatWaits, revokeFamily } from "./amending/whole-family.js";
import { ON_A_REQUEST, orOnRequest } from "./asking/answers.js";
import { request } from "./asking/request.js";
import { liftBlock, suspend } from "./blocks/commands.js";
import { accept, approve, decline } from "./delegating/consent.js";
import { delegate } from "./delegating/delegate.js";
import { addRole } from "./deploying/add-role.js";
import { applyPolicy, putEntry, removeEntry } from "./deploying/deploy.js";
import { joinApprover } from "./deploying/rule-terms.js";
import type { CommandName } from "./input/requests.js";
import { changeAnyValidity } from "./leaving/assignment-validity.js";
import { offboard } from "./leaving/offboard.js";
import { relinquish, shrinkPath } from "./revoking/revoke.js";
import { activate, closeSession, deactivate, openSession } from "./sessions/commands.js";
import { recordFeedback } from "./trust/record-feedback.js";
import { continueUse, endUse } from "./usage/continuing.js";
import { fulfil } from "./usage/obligations.js";
import { startUse } from "./usage/start.js";
import type { Handler } from "./write.js";

export const HANDLERS: { readonly [Name in CommandName]: Handler<Name> } = {
  delegate,
  request,
  amend: amendFamily,
  accept: onWhatWaits(accept),
  approve: orOnRequest(ON_A_REQUEST.approve, onWhatWaits(approve)),
  decline: orOnRequest(ON_A_REQUEST.decline, onWhatWaits(decline)),
  revoke: orOnRequest(ON_A_REQUEST.revoke, revokeFamily),
  relinquish: orOnRequest(ON_A_REQUEST.relinquish, relinquish),
  shrinkPath,
  changeValidity: changeAnyValidity,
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
  offboard,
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

  startUse,
  continueUse,
  endUse,
  fulfil,

  createKey,
  revokeKey,
};

export const COMMAND_NAMES = Object.keys(HANDLERS) as readonly CommandName[];
