import { Ctx, ID, ObjectType, Query, Resolver } from "type-graphql";
import type { Context } from "../request/context.js";
import { Always, Maybe, type Fields } from "../schema/decorators.js";
import { DateTime } from "../schema/scalars.js";
import { User, userOrNull } from "./users.js";

@ObjectType({ description: "Who is asking, as the server sees it." })
class Viewer {
  @Always(() => ID, "The tenant that answers.") tenant!: string;

  @Maybe(
    () => User,
    "Whom the request is made as: `removed`, for a token whose user is unknown. Null for the operator.",
  )
  user!: User | null;

  @Maybe(() => User, "Who signed in, which differs under x-locum-user. Null if the operator did.") actor!: User | null;
  @Always(() => Boolean, "Whether the request is made as the operator, and not as a user.") isOperator!: boolean;
  @Maybe(() => User, "The person for whom an agent has signed in.") actingFor!: User | null;
  @Always(() => [ID], "The built-in permissions that count for them, with those that they amount to.")
  powers!: string[];
  @Always(() => DateTime, "The tenant's time, by which grants begin and end.") now!: number;
}

@Resolver()
export class ViewerQueries {
  @Query(() => Viewer, { description: "Who the caller is, and which built-in permissions they have." })
  viewer(@Ctx() { tenant, caller, view }: Context): Fields<Viewer> {
    return {
      tenant: tenant.id,
      user: userOrNull(caller.user, view),
      actor: userOrNull(caller.actor, view),
      isOperator: view.access.isOperator,
      actingFor: userOrNull(caller.actingFor, view),
      powers: view.access.builtInPermissions,
      now: view.snapshot.now,
    };
  }
}
