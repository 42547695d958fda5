import { Float, ID, ObjectType } from "type-graphql";
import type * as Model from "../../model/index.js";
import { Permission } from "../catalogue/roles.js";
import { User, userOrNull } from "../catalogue/users.js";
import { Grant, grantOf } from "../grants/grants.js";
import { Generalization } from "../purposes/generalization.js";
import type { View } from "../request/view.js";
import { Always, describedEnum, Maybe, type Fields } from "../schema/decorators.js";
import { DateTime, Json } from "../schema/scalars.js";

const UseEndReason = describedEnum<Model.UseEndReason>("UseEndReason", "Why a use is over. Values may be added.", {
  ENDED: "By `endUse`, or at once because it was not started as open.",
  DENIED: "It was cut off: the grant that it was booked to no longer allows it.",
  CONDITION_FALSE: "It was cut off: a rule's `during` is no longer true, or an `onContinue` could not be made.",
  OBLIGATION_UNMET: "It was cut off: a recurring obligation was not met in time.",
  EVICTED: "It was the idlest, and made room for another.",
});

@ObjectType({ description: "When a recurring obligation was last met for an open use." })
class MetObligation {
  @Always(() => ID, "Its id in a usage rule.") obligation!: string;
  @Always(() => DateTime, "When.") at!: number;
}

/** Making one shows its grant, so whoever makes one has seen to it that the caller may read uses. */
@ObjectType({ description: "That someone used a permission, or is using it. It is for locum:use and locum:audit." })
export class Use {
  @Always(() => ID, "Never used for another use.") readonly id: string;
  @Always(() => Boolean, "Whether it is still going on.") readonly open: boolean;
  @Maybe(() => String, "The path of what it was done to.") readonly resource: string | null;
  @Always(() => Json, "What the request said of the resource. Empty once it is over.") readonly attrs: object;
  @Always(() => Json, "Its latest context. Empty once it is over.") readonly context: object;
  @Maybe(() => ID, "The purpose that it was for.") readonly purpose: string | null;
  @Maybe(() => Generalization, "As a decision's, through `via`. While it is open, this follows every change.")
  readonly level: Model.Generalization | null;
  @Maybe(() => Float, "What it charged to allowances.") readonly amount: number | null;
  @Always(() => DateTime, "When it started.") readonly startedAt: number;
  @Always(() => DateTime, "When it started, or last had a heartbeat.") readonly activeAt: number;
  @Maybe(() => DateTime, "When it ended. Null while it is open.") readonly endedAt: number | null;
  @Maybe(() => UseEndReason, "Why it ended. Null while it is open.") readonly endReason: string | null;
  @Always(() => [MetObligation], "The recurring obligations met since its start. Empty once it is over.")
  readonly met: readonly Fields<MetObligation>[];

  constructor(
    private readonly record: Model.Use,
    private readonly view: View,
  ) {
    this.id = record.id;
    this.open = record.open;
    this.resource = record.resource;
    this.attrs = record.attrs;
    this.context = record.context;
    this.purpose = record.purpose;
    this.level = record.level;
    this.amount = record.amount;
    this.startedAt = record.startedAt;
    this.activeAt = record.activeAt;
    this.endedAt = record.endedAt;
    this.endReason = record.endReason;
    this.met = record.met;
  }

  @Always(() => User, "Whose use it is.")
  user(): User {
    return new User(this.record.user, this.view);
  }

  @Always(() => Permission, "What they did.")
  permission(): Permission {
    return new Permission(this.record.permission, this.view);
  }

  @Always(() => Grant, "The grant that it is booked to.")
  async via(): Promise<Grant | undefined> {
    const grant = await this.view.grant(this.record.via);
    return grant && grantOf(grant, this.view);
  }

  @Maybe(() => User, "Whose right it is. Null if the user's own.")
  onBehalfOf(): User | null {
    return userOrNull(this.record.principal, this.view);
  }

  @Always(() => [User], "Those for whom it counts in a separation: its user, then everyone upstream while it lasted.")
  actors(): User[] {
    return this.record.actors.map((id) => new User(id, this.view));
  }

  @Maybe(() => User, "Who booked it. Null if the operator did.")
  createdBy(): User | null {
    return userOrNull(this.record.createdBy, this.view);
  }
}

export const ENDED_USES = "The open uses that it ended, cut off or evicted. Empty without locum:use or locum:audit.";
