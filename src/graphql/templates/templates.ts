import { Args, ArgsType, Ctx, ID, Int, ObjectType, Query, Resolver } from "type-graphql";
import { listTemplates } from "../../engine/index.js";
import type * as Model from "../../model/index.js";
import { Ability, Permission, Role } from "../catalogue/roles.js";
import { FreshnessArgs } from "../decisions/inputs.js";
import type { Context } from "../request/context.js";
import { DEFAULT_PAGE, pageSize } from "../request/limits.js";
import type { View } from "../request/view.js";
import { Always, describedEnum, Maybe } from "../schema/decorators.js";
import { DateTime, Json } from "../schema/scalars.js";
import { matching } from "../schema/search.js";

const TemplateKind = describedEnum<Model.TemplateKind>("TemplateKind", "Where a template comes from.", {
  PREDEFINED: "The policy.",
  TEMPORARY: "It was learnt from a delegation, and is dropped after 90 days without a use.",
  RETAINED: "It was learnt, and has been used ten times, so it stays.",
  ROLE: "It is a role with just the permissions that were asked for. Delegate it by `roles`.",
});

@ObjectType({ description: "A delegation request without a recipient." })
class Template {
  @Always(() => ID, "What to give as `template`. For a ROLE, the role's id.") readonly id: string;
  @Always(() => TemplateKind, "Where it comes from.") readonly kind: Model.TemplateKind;
  @Maybe(() => String, "What people call it. A learnt one has no name.") readonly name: string | null;
  @Maybe(() => String, "What it is for.") readonly description: string | null;
  @Always(() => Json, "The fields of DelegateInput that it sets.") readonly input: object;

  constructor(
    private readonly template: Model.ListedTemplate,
    private readonly view: View,
  ) {
    this.id = template.id;
    this.kind = template.kind;
    this.name = template.name;
    this.description = template.description;
    this.input = template.terms;
  }

  @Always(() => [Role], "The roles that it names.")
  roles(): Role[] {
    return this.template.roles.map((id) => new Role(id, this.view));
  }

  @Always(() => [Ability], "The abilities that it names.")
  abilities(): Ability[] {
    return this.template.abilities.map((id) => new Ability(id, this.view));
  }

  @Always(() => [Permission], "The permissions that it names.")
  permissions(): Permission[] {
    return this.template.permissions.map((id) => new Permission(id, this.view));
  }

  @Always(() => [Permission], "The permissions that it holds back.")
  except(): Permission[] {
    return this.template.except.map((id) => new Permission(id, this.view));
  }

  @Maybe(() => Int, "How many requests, by anyone, have used it. It needs locum:read.")
  uses(): number {
    this.view.access.toPolicy("Reading how often a template is used");
    return this.template.uses;
  }

  @Maybe(() => DateTime, "When the last of them did. It needs locum:read.")
  lastUsedAt(): number | null {
    this.view.access.toPolicy("Reading when a template was used");
    return this.template.lastUsedAt;
  }
}

@ArgsType()
class TemplateArgs {
  @Maybe(() => [ID], "Keeps those that pass just these, with what they imply. Roles that do so come first.")
  permissions?: string[] | null;

  @Maybe(() => ID, "The delegator, as in `delegate`. Without it the operator is shown all.") onBehalfOf?: string | null;
  @Maybe(() => Boolean, "Also lists those that the caller could not use. It needs locum:read.", false)
  all?: boolean | null;

  @Maybe(() => String, "Keeps those whose id, name or items hold this text, in any case.") search?: string | null;
  @Maybe(() => Int, "The most entries to return.", DEFAULT_PAGE) first?: number | null;
}

const textsOf = ({ id, name, roles, abilities, permissions }: Model.ListedTemplate) =>
  [[id, name], roles, abilities, permissions].flat();

@Resolver()
export class TemplateQueries {
  @Query(() => [Template], { description: "The templates that the caller could delegate with, most used first." })
  async templates(
    @Args(() => TemplateArgs) { permissions, onBehalfOf, all, search, first }: TemplateArgs,
    @Args(() => FreshnessArgs) { atLeast }: FreshnessArgs,
    @Ctx() context: Context,
  ): Promise<Template[]> {
    const view = await context.viewAtLeast(atLeast);
    const { snapshot, access, limits } = view;
    if (all) access.toPolicy("Listing every template");
    const part = { keeps: matching(search, textsOf), first: pageSize(first ?? DEFAULT_PAGE, limits) };
    const found = await view.inTurns(
      listTemplates(snapshot.state, { permissions, onBehalfOf, all, ...part }, access.circumstancesIn(snapshot)),
    );
    return found.map((template) => new Template(template, view));
  }
}
