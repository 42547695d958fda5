import { ID, Int, ObjectType } from "type-graphql";
import type * as Model from "../../model/index.js";
import { Permission } from "../catalogue/roles.js";
import type { View } from "../request/view.js";
import { Always, describedEnum, Maybe, type Fields } from "../schema/decorators.js";
import { Duration } from "../schema/scalars.js";

const ObligationPer = describedEnum<Model.Obligation["per"]>("ObligationPer", "How often an obligation is owed.", {
  USER: "Once by each user.",
  USE: "Before each use.",
});

const WhenFull = describedEnum<Model.UsageRule["whenFull"]>("WhenFull", "What happens past `maxOpen`.", {
  REFUSE: "The new use is refused.",
  EVICT_IDLEST: "The use that has gone longest without a heartbeat is ended.",
});

@ObjectType({ description: "Something that a user must do, and that `fulfil` records." })
class Obligation {
  @Always(() => ID, "What `fulfil` takes.") id!: string;
  @Always(() => ObligationPer, "How often it is owed, unless it has `every`.") per!: string;
  @Maybe(() => String, "A CEL expression. While that is false, it is not owed.") when!: string | null;
  @Maybe(() => Duration, "How often it must be met while a use is open.") every!: string | null;
}

@ObjectType({ description: "A change that a use makes to an attribute." })
class AttributeUpdate {
  @Always(() => String, "Such as subject.credit or resource.reads.") target!: string;
  @Always(() => String, "A CEL expression that gives the new value.") value!: string;
}

@ObjectType({ description: "What each use of a permission must meet, and what it changes." })
export class UsageRule {
  @Always(() => ID, "Unique among usage rules.") id!: string;
  @Always(() => Permission, "The permission whose uses it governs.") permission!: Permission;
  @Maybe(() => String, "A CEL expression that must be true at the start.") before!: string | null;
  @Maybe(() => String, "A CEL expression that must be true for as long as a use is open.") during!: string | null;
  @Always(() => [Obligation], "What the user must do.") obligations!: readonly Fields<Obligation>[];
  @Always(() => [AttributeUpdate], "Made at the start.") onStart!: Fields<AttributeUpdate>[];
  @Always(() => [AttributeUpdate], "Made at each heartbeat.") onContinue!: Fields<AttributeUpdate>[];
  @Always(() => [AttributeUpdate], "Made at the end, however that comes.") onEnd!: Fields<AttributeUpdate>[];
  @Maybe(() => Int, "How many uses of one resource may be open. Null: any number.") maxOpen!: number | null;
  @Always(() => WhenFull, "What happens past that.") whenFull!: string;
}

export function usageRuleOf(rule: Model.UsageRule, view: View): Fields<UsageRule> {
  const shown = (updates: readonly Model.Update[]) =>
    updates.map(({ of, attribute, value }) => ({ target: `${of}.${attribute}`, value }));
  return {
    ...rule,
    permission: new Permission(rule.permission, view),
    onStart: shown(rule.onStart),
    onContinue: shown(rule.onContinue),
    onEnd: shown(rule.onEnd),
  };
}
