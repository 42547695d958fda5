import { Ctx, ID, InputType, Mutation, Resolver } from "type-graphql";
import type * as Engine from "../../engine/index.js";
import type { Context } from "../request/context.js";
import { Always, PlainInput } from "../schema/decorators.js";
import { Outcome } from "../writes/outcome.js";

@InputType({ description: "Names a tenant." })
class TenantRef {
  @Always(() => ID, "From 1 to 63 lower-case letters, digits and hyphens.") id!: string;
}

function refused({ view, tenant }: Context): Engine.Outcome {
  const { snapshot } = view;
  const message = "Only the operator makes and removes tenants, and not while acting as someone.";
  return {
    ok: false,
    refusals: [{ code: "NOT_AUTHORIZED", message, path: ["id"] }],
    revision: snapshot.revision,
    ...{ created: [], changed: [], ended: [], stillHeldVia: [], blocks: [], warnings: [] },
    base: snapshot.state,
    changes: [],
    use: null,
    snapshot,
    graph: tenant.graph(snapshot),
  };
}

async function asOperator(context: Context, write: () => Promise<Engine.Outcome>): Promise<Outcome> {
  const outcome = context.view.access.isOperator ? await write() : refused(context);
  context.noteWrite(outcome);
  return new Outcome(outcome, context.viewAfter(outcome));
}

@Resolver()
export class TenantMutations {
  @Mutation(() => Outcome, { description: "Makes an empty tenant. For the operator only." })
  createTenant(@PlainInput(() => TenantRef, "The new tenant.") { id }: TenantRef, @Ctx() context: Context) {
    return asOperator(context, () => context.engine.createTenant(id));
  }

  @Mutation(() => Outcome, {
    description: "Deletes a tenant for good, with its history and keys. For the operator only; `default` stays.",
  })
  removeTenant(@PlainInput(() => TenantRef, "The tenant.") { id }: TenantRef, @Ctx() context: Context) {
    return asOperator(context, () => context.engine.removeTenant(id));
  }
}
