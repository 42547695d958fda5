import { ID, ObjectType } from "type-graphql";
import type * as Model from "../../model/index.js";
import { Role } from "../catalogue/roles.js";
import { Always, Maybe } from "../schema/decorators.js";
import { Activation } from "../schema/enums.js";
import { Grant } from "./grant.js";

@ObjectType({ implements: Grant, description: "A role that an administrator gave to a user or group." })
export class Assignment extends Grant<Model.Assignment> {
  @Always(() => Role, "The role that it gives.")
  role(): Role {
    return new Role(this.record.role, this.view);
  }

  @Always(() => Boolean, "Whether it counts towards prerequisites.")
  mobile(): boolean {
    return this.record.mobile;
  }

  @Always(() => Activation, "Whether it works without a session.")
  activation(): string {
    return this.record.activation;
  }

  @Maybe(() => ID, "The id by which policy documents know it, if one made it or took it over.")
  entry(): string | null {
    return this.record.entry;
  }
}
