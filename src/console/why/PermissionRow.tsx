import { useNamedPermission } from "../api/searches.js";
import { FoundRow } from "./FoundRow.js";

/** `whatCan` gives ids alone. */
export function PermissionRow({ id }: { id: string }) {
  return <FoundRow found={useNamedPermission(id) ?? { id, name: null }} asked={{ permission: id }} />;
}
