import { ID, ObjectType } from "type-graphql";
import type * as Model from "../../model/index.js";
import type { View } from "../request/view.js";
import { Always, describedEnum, type Fields } from "../schema/decorators.js";
import { connectionOf, pageOf, type Page, type SearchArgs } from "../schema/paging.js";

const EntryEffect = describedEnum<Model.EntryChange["effect"]>("EntryEffect", "What became of an entry.", {
  ADDED: "It is new.",
  CHANGED: "Some of its fields differ.",
  REMOVED: "It is gone or, if it is an assignment, has ended.",
});

@ObjectType({ description: "What a write did to one entry of the policy." })
class EntryChange {
  @Always(() => String, "Its section, such as roles. Every assignment counts under assignments.") section!: string;
  @Always(() => ID, "Its id. An assignment's is that of the grant.") id!: string;
  @Always(() => EntryEffect, "What became of it.") effect!: string;

  @Always(() => [String], "For CHANGED, the fields that differ. A membership counts as `groups` of the member.")
  fields!: readonly string[];
}

export const EntryChangeConnection = connectionOf("EntryChangeConnection", "changed entries", () => EntryChange);

export function entryChangePage(
  changes: readonly Model.EntryChange[],
  page: SearchArgs,
  view: View,
): Promise<Page<Fields<EntryChange>>> {
  return pageOf("entries", changes, page, view, (change) => ({ ...change, id: change.key }));
}
