import { Args, Ctx, ID, InputType, Mutation, ObjectType, Query, Resolver } from "type-graphql";
import { User } from "../catalogue/users.js";
import type { Context } from "../request/context.js";
import { codedError } from "../request/errors.js";
import { Always, Maybe, PlainInput, type Fields } from "../schema/decorators.js";
import { connectionOf, pageOf, SearchArgs, type Page } from "../schema/paging.js";
import { DateTime } from "../schema/scalars.js";
import { idAndName } from "../schema/search.js";
import { Outcome } from "../writes/outcome.js";

const WHO = "For the operator and holders of locum:admin, and never while acting as someone.";

@ObjectType({ description: "A key that signs in as one user of this tenant. Its secret cannot be read." })
class ApiKey {
  @Always(() => ID, "What `revokeKey` takes, and what logs show.") id!: string;
  @Always(() => User, "Whom it signs in as.") user!: User;
  @Maybe(() => String, "What it is for.") name!: string | null;
  @Always(() => DateTime, "When it was made.") createdAt!: number;
  @Maybe(() => DateTime, "When it stops working. Null: when it is revoked.") until!: number | null;
}

const ApiKeyConnection = connectionOf("ApiKeyConnection", "keys", () => ApiKey);

@ObjectType({ description: "A key that has just been made." })
class NewKey {
  @Always(() => ID, "What `revokeKey` takes, and what logs show.") id!: string;
  @Always(() => String, "The bearer token. Only its hash is kept, so it cannot be shown again.") secret!: string;
}

@InputType({ description: "A new key." })
class CreateKeyInput {
  @Always(() => ID, "Whom it signs in as.") user!: string;
  @Maybe(() => String, "What it is for.") name?: string;
  @Maybe(() => DateTime, "When it stops working. Left out: when it is revoked.") until?: string;
}

@InputType({ description: "Names a key." })
class KeyRef {
  @Always(() => ID, "The key's id, not its secret.") id!: string;
}

@Resolver()
export class KeyResolvers {
  @Query(() => ApiKeyConnection, { description: `The keys that have not been revoked. ${WHO}` })
  keys(@Args(() => SearchArgs) page: SearchArgs, @Ctx() { view }: Context): Promise<Page<Fields<ApiKey>>> {
    view.access.toKeys();
    return pageOf(
      "keys",
      { among: view.snapshot.state.keys.sequence() },
      page,
      view,
      ({ id, user, name, createdAt, until }) => ({ id, user: new User(user, view), name, createdAt, until }),
      (key) => [...idAndName(key), ...idAndName(new User(key.user, view))],
    );
  }

  @Mutation(() => NewKey, { description: `Makes a key. A refusal is an error here, since there is no outcome. ${WHO}` })
  async createKey(
    @PlainInput(() => CreateKeyInput, "Whom it is for.") input: CreateKeyInput,
    @Ctx() context: Context,
  ): Promise<Fields<NewKey>> {
    const { outcome, key } = await context.tenant.createKey(context.caller, input);
    context.noteWrite(outcome);
    if (key) return key;
    const code = outcome.refusals[0]?.code ?? "INVALID";
    const message = outcome.refusals.map((refusal) => refusal.message).join(" ");
    throw codedError(code === "NOT_AUTHORIZED" ? "FORBIDDEN" : code, message);
  }

  @Mutation(() => Outcome, { description: `Stops a key from working. ${WHO}` })
  async revokeKey(@PlainInput(() => KeyRef, "The key.") input: KeyRef, @Ctx() context: Context): Promise<Outcome> {
    const { outcome, view } = await context.write({ name: "revokeKey", input }, false);
    return new Outcome(outcome, view);
  }
}
