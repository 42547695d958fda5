import { ID, Int, ObjectType } from "type-graphql";
import { sharedAllowance } from "../../engine/index.js";
import type * as Model from "../../model/index.js";
import { Ability, Permission, Role } from "../catalogue/roles.js";
import { Group, User, userOrNull } from "../catalogue/users.js";
import { Generalization } from "../purposes/generalization.js";
import type { View } from "../request/view.js";
import { Always, describedEnum, Maybe, type Fields } from "../schema/decorators.js";
import { TicketPer } from "../schema/enums.js";
import { DateTime, Duration } from "../schema/scalars.js";
import { Allowance, allowanceOf } from "../usage/allowances.js";

export const Consent = describedEnum<Model.Delegation["acceptance"]>("Consent", "How far along one consent is.", {
  NOT_ASKED: "It was not needed.",
  AWAITED: "It has not been given.",
  GIVEN: "It has been given.",
});

@ObjectType({ description: "A stretch of time." })
export class Period {
  @Always(() => DateTime, "Its first instant.") from!: number;
  @Maybe(() => DateTime, "The first instant after it. Null if it has no end.") until!: number | null;
}

@ObjectType({ description: "Windows that repeat in a time zone. It has one of `duration` and `end`." })
export class Recurrence {
  @Always(() => String, "The local date and time at which the first window opens.") start!: string;
  @Always(() => String, "When the others open, as a rule of RFC 5545.") rrule!: string;
  @Maybe(() => Duration, "How long each stays open.") duration!: string | null;
  @Maybe(() => String, "The local time at which each closes.") end!: string | null;
  @Always(() => String, "The zone of those times, such as Europe/Berlin.") timeZone!: string;
}

@ObjectType({ description: "What someone must be. Every part must hold, and an empty one asks nothing." })
export class Prerequisite {
  @Always(() => [Role], "They are assigned each of these.") allOf!: Role[];
  @Always(() => [Role], "They are assigned at least one of these.") anyOf!: Role[];
  @Always(() => [Role], "They are assigned none of these.") noneOf!: Role[];
  @Always(() => [Group], "They are in at least one of these.") groups!: Group[];
  @Maybe(() => String, "A CEL expression that is true of them.") where!: string | null;
  @Always(() => Boolean, "Whether `allOf` and `anyOf` count only assignments that cover the scope.") inScope!: boolean;
}

export function prerequisiteOf(record: Model.Prerequisite, view: View): Fields<Prerequisite> {
  const roles = (ids: readonly string[]) => ids.map((id) => new Role(id, view));
  const groups = record.groups.map((id) => new Group(id, view));
  return { ...record, allOf: roles(record.allOf), anyOf: roles(record.anyOf), noneOf: roles(record.noneOf), groups };
}

@ObjectType({ description: "One person's approval of a delegation." })
export class Approval {
  @Maybe(() => User, "Who gave it. Null if the operator did.") by!: User | null;
  @Always(() => DateTime, "When.") at!: number;
}

@ObjectType({ description: "A role, as one user has it." })
class UserRole {
  @Always(() => User, "The user.") user!: User;
  @Always(() => Role, "The role.") role!: Role;
}

@ObjectType({ description: "Limits on activating a delegation, and how much of them is used." })
export class Ticket {
  @Maybe(() => Int, "How often it can be activated. Null: any number of times.") maxActivations!: number | null;
  @Always(() => TicketPer, "What `maxActivations` is counted over.") per!: string;
  @Always(() => [UserRole], "It works only while each of these is active.") whileActive!: Fields<UserRole>[];
  @Always(() => [UserRole], "It works only while none of these is active.") whileInactive!: Fields<UserRole>[];
  @Always(() => Int, "The activations counted against `maxActivations`: in `spentWindow`, if there is one.")
  spent!: number;
  @Maybe(() => DateTime, "When the window of the last counted activation opened.") spentWindow!: number | null;
}

export function ticketOf({ ticket, spent }: Model.Delegation, view: View): Fields<Ticket> | null {
  if (!ticket) return null;
  const watched = (list: Model.Ticket["whileActive"]) =>
    list.map(({ user, role }) => ({ user: new User(user, view), role: new Role(role, view) }));
  return {
    ...ticket,
    whileActive: watched(ticket.whileActive),
    whileInactive: watched(ticket.whileInactive),
    spent: spent?.activations ?? 0,
    spentWindow: spent?.window ?? null,
  };
}

@ObjectType({
  description: "A delegation that a LOCAL revocation took out of a path. Its limits still bind what was below.",
})
export class KeptLink {
  @Always(() => [Role], "The roles that it named.") roles!: Role[];
  @Always(() => [Ability], "The abilities that it named.") abilities!: Ability[];
  @Always(() => [Permission], "The single permissions that it named.") permissions!: Permission[];
  @Always(() => [Permission], "The permissions that it held back.") except!: Permission[];
  @Maybe(() => Recurrence, "Its windows.") recurrence!: Model.Recurrence | null;
  @Maybe(() => String, "Its condition.") when!: string | null;
  @Maybe(() => [ID], "The purposes to which it was limited.") purposes?: readonly string[];
  @Maybe(() => Generalization, "The finest level at which it allowed.") level?: Model.Generalization;
  @Maybe(() => Allowance, "Its allowance, with what was spent of it.") allowance!: Fields<Allowance> | null;
  @Maybe(() => String, "The condition of its rule.") ruleWhen!: string | null;
  @Always(() => [Prerequisite], "What it asked of anyone further down.") onwardTo!: Fields<Prerequisite>[];
  @Always(() => User, "Whom its expressions see as `delegator`.") maker!: User;
  @Maybe(() => User, "Who made it on their behalf.") proxy!: User | null;
}

export function keptLinkOf(link: Model.KeptLink, view: View): Fields<KeptLink> {
  const permissions = (ids: readonly string[]) => ids.map((id) => new Permission(id, view));
  const allowance = sharedAllowance({ id: "", allowance: link.allowance });
  return {
    ...link,
    allowance: allowance && allowanceOf(allowance, view),
    roles: link.roles.map((id) => new Role(id, view)),
    abilities: link.abilities.map((id) => new Ability(id, view)),
    permissions: permissions(link.permissions),
    except: permissions(link.except),
    onwardTo: link.onwardTo.map((each) => prerequisiteOf(each, view)),
    maker: new User(link.maker, view),
    proxy: userOrNull(link.proxy, view),
  };
}
