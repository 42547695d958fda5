import { createUnionType } from "type-graphql";
import type * as Model from "../../model/index.js";
import { Role } from "../catalogue/roles.js";
import { Group, User } from "../catalogue/users.js";
import type { View } from "../request/view.js";

export const Holder = createUnionType({
  name: "Holder",
  description: "Whom a grant or block is for. One that has been removed since keeps its id.",
  types: () => [User, Group, Role] as const,
});

export function holderOf({ kind, id }: Model.Holder, view: View): User | Group | Role {
  return kind === "USER" ? new User(id, view) : kind === "GROUP" ? new Group(id, view) : new Role(id, view);
}
