import { ObjectType } from "type-graphql";
import type * as Model from "../../model/index.js";
import { Grant } from "../grants/grants.js";
import type { View } from "../request/view.js";
import { Always, Maybe } from "../schema/decorators.js";
import { groundsOf, SEALED } from "./decision.js";

@ObjectType({
  description: "Resources that one grant allows: those that pass `scope`, `exceptScopes` and `condition`.",
})
export class AccessClause {
  @Maybe(() => String, "The resource must be at or below this path, by whole segments. Null: anywhere.")
  readonly scope: string | null;

  @Always(() => [String], "It must not be at or below any of these, where a block or a transfer sets in.")
  readonly exceptScopes: readonly string[];

  @Maybe(
    () => String,
    "CEL that must be true of it, and reads nothing but `resource`. If it fails, it is false. Null: none.",
  )
  readonly condition: string | null;

  constructor(
    private readonly clause: Model.AccessClause,
    private readonly isAboutCaller: boolean,
    private readonly view: View,
  ) {
    this.scope = clause.scope;
    this.exceptScopes = clause.exceptScopes;
    this.condition = clause.condition;
  }

  @Always(() => Grant, `The grant that allows them. ${SEALED}`)
  via(): Grant | Promise<Grant> {
    return groundsOf(this.clause.via, this.isAboutCaller, this.view);
  }
}
