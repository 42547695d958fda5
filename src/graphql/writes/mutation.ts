import { Arg, Ctx, ID, InputType, Mutation, Resolver, type ClassType } from "type-graphql";
import type { CommandName } from "../../model/index.js";
import type { Context } from "../request/context.js";
import { Always, Maybe, PlainInput } from "../schema/decorators.js";
import { Outcome } from "./outcome.js";

/** The resolver of a mutation that hands its input to the model's command of the same name. */
export function mutation(name: CommandName, inputType: ClassType, description: string): ClassType {
  @Resolver()
  class CommandResolver {
    @Mutation(() => Outcome, { name, description })
    async write(
      @PlainInput(() => inputType, "What to write.") input: unknown,
      @Arg("dryRun", () => Boolean, {
        description: "Gives the outcome that the write would have, and changes nothing.",
        nullable: true,
        defaultValue: false,
      })
      dryRun: boolean | null,
      @Ctx() context: Context,
    ): Promise<Outcome> {
      const { outcome, view } = await context.write({ name, input }, dryRun ?? false);
      return new Outcome(outcome, view);
    }
  }
  return CommandResolver;
}

export const REASON = "Why, in the caller's words. It is kept in the log.";

@InputType({ description: "Names a delegation." })
export class GrantRef {
  @Always(() => ID, "The delegation's id.") id!: string;
  @Maybe(() => String, REASON) reason?: string;
}

@InputType({ description: "Names a user, group, permission, ability, role, rule or constraint." })
export class EntryRef {
  @Always(() => ID, "Its id.") id!: string;
}
