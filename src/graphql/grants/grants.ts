import type * as Model from "../../model/index.js";
import type { View } from "../request/view.js";
import { connectionOf } from "../schema/paging.js";
import { Assignment } from "./assignment.js";
import { Delegation } from "./delegation.js";
import { Grant } from "./grant.js";

// The types refer to each other. Import them from here alone, so that Grant is defined before the two that extend it.
export { Grant };

export const GrantConnection = connectionOf("GrantConnection", "grants", () => Grant);

export function grantOf(record: Model.Grant, view: View): Grant {
  return record.kind === "assignment" ? new Assignment(record, view) : new Delegation(record, view);
}

/** Live or ended. Null if there never was one of that id and kind; throws if it does not concern the caller. */
export async function readGrant(id: string, view: View, kind?: Model.Grant["kind"]): Promise<Grant | null> {
  const found = id.isWellFormed() ? await view.grant(id.normalize("NFC")) : undefined;
  if (!found) return null;
  await view.admit(found);
  return (kind ?? found.kind) === found.kind ? grantOf(found, view) : null;
}

export function grantsOf(records: readonly Model.Grant[], view: View): Grant[] {
  return records.map((record) => grantOf(record, view));
}
