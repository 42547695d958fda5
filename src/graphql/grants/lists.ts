import { ArgsType, ID, InputType } from "type-graphql";
import { allIn, byId, flatMapped, lastUntil, narrowed, parseInstant, sorted } from "../../engine/index.js";
import type * as Model from "../../model/index.js";
import type { View } from "../request/view.js";
import { cut, type Cut, type CutArgs } from "../schema/cutting.js";
import { describedEnum, Maybe, type Fields } from "../schema/decorators.js";
import { GrantState } from "../schema/enums.js";
import { pageOf, SearchArgs, type Page } from "../schema/paging.js";
import { DateTime } from "../schema/scalars.js";
import { idAndName, type Texts } from "../schema/search.js";
import { grantOf, type Grant } from "./grants.js";
import { holderOf } from "./holder.js";

const GrantKind = describedEnum("GrantKind", "How a grant came about.", {
  ASSIGNMENT: "An administrator gave a role.",
  DELEGATION: "Someone passed on what they hold.",
});

const GrantOrder = describedEnum("GrantOrder", "How a list of grants is sorted.", {
  ID: "By id.",
  ENDING: "By `until`, soonest first and those with none last, and then by id.",
});

@InputType({ description: "Keeps the grants of which all that it says is true." })
export class GrantFilter {
  @Maybe(() => GrantKind, "They are of this kind.") kind?: "ASSIGNMENT" | "DELEGATION" | null;
  @Maybe(() => GrantState, "They are in this state. The lists hold no ended grants.") state?: Model.GrantState | null;
  @Maybe(() => ID, "They name this role.") role?: string | null;
  @Maybe(() => DateTime, "Their `until` is before this.") endsBefore?: string | null;
}

@ArgsType()
export class GrantFilterArgs extends SearchArgs {
  @Maybe(() => GrantFilter, "Which to keep. Left out: all.") where?: GrantFilter | null;
}

@ArgsType()
export class GrantArgs extends GrantFilterArgs {
  @Maybe(() => GrantOrder, "Their order.", "ID") orderBy?: "ID" | "ENDING" | null;
}

function passing({ kind = null, state = null, role, endsBefore }: GrantFilter): (grant: Model.Grant) => boolean {
  const named = role?.normalize("NFC");
  const limit = endsBefore ? parseInstant(endsBefore) : undefined;
  return (grant) =>
    (kind === null || grant.kind === kind.toLowerCase()) &&
    (state === null || grant.state === state) &&
    (named === undefined || (grant.kind === "assignment" ? grant.role === named : grant.roles.includes(named))) &&
    (limit === undefined || (lastUntil(grant.periods) ?? Infinity) < limit);
}

/** The words by which a grant or block is found. All of them can be read by whoever may read it. */
export function textsIn(view: View): Texts<Model.Grant | Model.Block> {
  const { state } = view.snapshot;
  return function* (record) {
    yield* [record.id, record.scope, record.reason, ...idAndName(holderOf(record.holder, view))];
    if (record.kind === "assignment") {
      yield* [record.role, state.roles.get(record.role)?.name];
      return;
    }
    if (record.kind === "delegation") yield* [record.delegator, state.users.get(record.delegator)?.name];
    for (const kind of ["roles", "abilities", "permissions"] as const)
      for (const id of record[kind]) yield* [id, state[kind].get(id)?.name];
  };
}

export function cutGrants(records: readonly Model.Grant[], args: CutArgs, view: View): Cut<Grant> {
  return cut(records, args, view, (record) => grantOf(record, view), textsIn(view));
}

export function grantPage(grants: Model.Listing<Model.Grant>, page: SearchArgs, view: View): Promise<Page<Grant>> {
  return pageOf("grants", grants, page, view, (record) => grantOf(record, view), textsIn(view));
}

/** Each under a key that sorts as its end does, so that a cursor stays good when its grant is gone. */
function* byEnding(grants: Model.Listing<Model.Grant>): Model.Work<{ id: string; grant: Model.Grant }[]> {
  const keyOf = ({ id, periods }: Model.Grant) =>
    String(lastUntil(periods) ?? Number.MAX_SAFE_INTEGER).padStart(16, "0") + id;
  return yield* sorted(yield* flatMapped(yield* allIn(grants), (grant) => [{ id: keyOf(grant), grant }]), byId);
}

export async function chosenGrants(
  all: Model.Listing<Model.Grant>,
  args: Fields<GrantArgs>,
  view: View,
): Promise<Page<Grant>> {
  const grants = narrowed(all, args.where ? passing(args.where) : undefined);
  if (args.orderBy !== "ENDING") return grantPage(grants, args, view);
  const textsOf = textsIn(view);
  const entries = await view.inTurns(byEnding(grants));
  return pageOf(
    "ending",
    entries,
    args,
    view,
    ({ grant }) => grantOf(grant, view),
    ({ grant }) => textsOf(grant),
  );
}
