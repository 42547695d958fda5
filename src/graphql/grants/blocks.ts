import { Args, ID, ObjectType } from "type-graphql";
import { allows } from "../../engine/index.js";
import type * as Model from "../../model/index.js";
import { Ability, cutAbilities, cutPermissions, cutRoles, Permission, Role } from "../catalogue/roles.js";
import { User, userOrNull } from "../catalogue/users.js";
import type { View } from "../request/view.js";
import { CutArgs, type Cut } from "../schema/cutting.js";
import { Always, describedEnum, Maybe } from "../schema/decorators.js";
import { Propagation } from "../schema/enums.js";
import { connectionOf, pageOf, type Page, type SearchArgs } from "../schema/paging.js";
import { DateTime } from "../schema/scalars.js";
import { Holder, holderOf } from "./holder.js";
import { textsIn } from "./lists.js";

const BlockKind = describedEnum<Model.Block["kind"]>("BlockKind", "What made a block, which says how much it takes.", {
  WEAK: "A WEAK revocation. It takes an item from the delegations that name it.",
  STRONG: "A STRONG revocation. It takes an item from delegations however they carry it.",
  SUSPENSION: "An administrator. It takes from assignments too.",
});

@ObjectType({
  description:
    "Withholds rights from a holder until it is lifted or runs out, without ending any grant. All but `id` and `holder` is for those whom it is on, those who made it or could have, and holders of locum:read.",
})
export class Block {
  @Always(() => ID, "What `liftBlock` takes.") readonly id: string;

  /** `isOpen` says that the caller is known to have the right to read it. */
  constructor(
    private readonly block: Model.Block,
    private readonly view: View,
    private isOpen: boolean,
  ) {
    this.id = block.id;
  }

  private get record(): Model.Block {
    if (!this.isOpen) this.view.access.toBlock(this.block);
    this.isOpen = true;
    return this.block;
  }

  @Always(() => Holder, "Whom it is on.")
  holder(): object {
    return holderOf(this.block.holder, this.view);
  }

  @Always(() => BlockKind, "What made it.")
  kind(): string {
    return this.record.kind;
  }

  @Always(() => [Role], "The roles that it takes.")
  roles(@Args(() => CutArgs) args: CutArgs): Cut<Role> {
    return cutRoles(this.record.roles, args, this.view);
  }

  @Always(() => [Ability], "The abilities that it takes.")
  abilities(@Args(() => CutArgs) args: CutArgs): Cut<Ability> {
    return cutAbilities(this.record.abilities, args, this.view);
  }

  @Always(() => [Permission], "The single permissions that it takes.")
  permissions(@Args(() => CutArgs) args: CutArgs): Cut<Permission> {
    return cutPermissions(this.record.permissions, args, this.view);
  }

  @Always(() => Propagation, "Whether those whom its holder has delegated to lose it too.")
  propagation(): string {
    return this.record.propagation;
  }

  @Maybe(() => String, "The path of the resources on which it holds. Null: all.")
  scope(): string | null {
    return this.record.scope;
  }

  @Maybe(() => DateTime, "When it runs out. Null: when it is lifted.")
  until(): number | null {
    return this.record.until;
  }

  @Always(() => DateTime, "When it was made.")
  createdAt(): number {
    return this.record.createdAt;
  }

  @Maybe(() => User, "Who made it. Null if the operator did.")
  createdBy(): User | null {
    return userOrNull(this.record.createdBy, this.view);
  }

  @Maybe(() => String, "Why, in its maker's words.")
  reason(): string | null {
    return this.record.reason;
  }

  @Always(() => [String], "liftBlock, if that would go through for the caller now.")
  async actions(): Promise<string[]> {
    const { snapshot, access } = this.view;
    const command = { name: "liftBlock", input: { id: this.id } } as const;
    const isAllowed = await this.view.inTurns(allows(snapshot.state, command, access.circumstancesIn(snapshot)));
    return isAllowed ? [command.name] : [];
  }
}

export const BlockConnection = connectionOf("BlockConnection", "blocks", () => Block);

/** Of those that the caller may read. */
export function blockPage(among: Model.Sequence<Model.Block>, page: SearchArgs, view: View): Promise<Page<Block>> {
  const keeps = view.access.readsAll ? undefined : (block: Model.Block) => view.access.opensBlock(block);
  return pageOf("blocks", { among, keeps }, page, view, (block) => new Block(block, view, true), textsIn(view));
}
