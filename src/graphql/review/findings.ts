import { Args, ArgsType, Ctx, ID, ObjectType, Query, Resolver } from "type-graphql";
import { FINDING_KINDS, findingsOf, flatMapped } from "../../engine/index.js";
import type * as Model from "../../model/index.js";
import { Permission, Role } from "../catalogue/roles.js";
import { Grant, grantOf } from "../grants/grants.js";
import type { Context } from "../request/context.js";
import type { View } from "../request/view.js";
import { Always, describedEnum, Maybe, type Fields } from "../schema/decorators.js";
import { connectionOf, pageOf, SearchArgs, type Page } from "../schema/paging.js";

const FindingKind = describedEnum<Model.FindingKind>("FindingKind", "What a finding is about. Values may be added.", {
  UNHOLDABLE_ROLE: "Whoever was assigned the first role would break a separation. It needs locum:read.",
  UNUSABLE_RULE: "A delegation rule or an admin rule can never apply. It needs locum:read.",
  UNDERCUT_CONSENT: "What the first rule allows with consent, the others allow without it. It needs locum:read.",
  TOO_FEW_HOLDERS: "The role has fewer holders than a constraint's `min`. It needs locum:read.",
  PERMANENT_DELEGATION: "A live delegation has no end, or runs for over 366 days. It needs locum:read.",
  EQUAL_ROLES: "The roles have the same permissions, on the same conditions.",
  MISSING_EDGE: "The first role has all the permissions of each other, and does not inherit from it.",
  REDUNDANT_EDGE: "The first role lists the others as juniors, and also has them through another junior.",
  REDUNDANT_PERMISSION:
    "The role lists permissions that it inherits, or puts a condition on some that it has outright.",
});

@ObjectType({ description: "Something that is allowed, and that a reviewer should look at." })
class Finding {
  @Always(() => FindingKind, "What it is about.") kind!: Model.FindingKind;
  @Always(() => String, "The finding, for a person to read. Its wording may change.") message!: string;
  @Always(() => [Role], "The roles concerned, in the order that its kind says.") roles!: Role[];
  @Always(() => [Permission], "The permissions concerned.") permissions!: Permission[];
  @Always(() => [ID], "The delegation rules concerned, in the order that its kind says.") rules!: readonly string[];
  @Maybe(() => ID, "The admin rule concerned.") adminRule!: string | null;
  @Maybe(() => ID, "The constraint concerned.") constraint!: string | null;
  @Maybe(() => Grant, "The delegation concerned.") grant!: Grant | null;
}

const FindingConnection = connectionOf("FindingConnection", "findings", () => Finding);

function findingOf(finding: Model.Finding, view: View): Fields<Finding> {
  const { kind, message, roles, permissions = [], rules = [], adminRule = null, constraint = null } = finding;
  const grant = finding.grant === undefined ? undefined : view.snapshot.grant(finding.grant);
  return {
    ...{ kind, message, rules, adminRule, constraint },
    get roles() {
      return roles.map((id) => new Role(id, view));
    },
    get permissions() {
      return permissions.map((id) => new Permission(id, view));
    },
    grant: grant ? grantOf(grant, view) : null,
  };
}

@ArgsType()
class FindingArgs extends SearchArgs {
  @Maybe(() => [FindingKind], "Keeps those of these kinds. Left out: every kind that the caller may read.")
  kinds?: Model.FindingKind[] | null;

  @Maybe(() => ID, "Keeps those that have this among their `roles`.")
  role?: string | null;
}

@Resolver()
export class FindingQueries {
  @Query(() => FindingConnection, {
    description:
      "What a reviewer should look at, the gravest kinds first. `search` looks in the message and in all that is concerned.",
  })
  async findings(@Args(() => FindingArgs) args: FindingArgs, @Ctx() { view }: Context): Promise<Page<Fields<Finding>>> {
    const { snapshot } = view;
    const role = args.role?.normalize("NFC");
    const found = await view.inTurns(findingsOf(snapshot, view.access.kindsOfFinding(args.kinds)));
    const keyed = flatMapped(found, (finding) => {
      if (role !== undefined && !finding.roles.includes(role)) return [];
      return [{ id: String(FINDING_KINDS.indexOf(finding.kind)).padStart(2, "0") + finding.subject, finding }];
    });
    return pageOf(
      "findings",
      await view.inTurns(keyed),
      args,
      view,
      ({ finding }) => findingOf(finding, view),
      ({ finding: { message, roles, permissions = [], rules = [] } }) => [
        ...[message, ...rules],
        ...roles.flatMap((id) => [id, snapshot.role(id)?.name ?? null]),
        ...permissions.flatMap((id) => [id, snapshot.permission(id)?.name ?? null]),
      ],
    );
  }
}
