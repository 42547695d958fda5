import type { Loss } from "../api/fragments.js";
import { Avatar } from "../parts/Avatar.js";
import { heldOf } from "../words/grants.js";
import { holderName, names, someNames } from "../words/names.js";

export function LossRow({ loss: { grant, whole, roles, permissions, permissionCount } }: { loss: Loss }) {
  const lost = names(permissions, { total: permissionCount }) || someNames(roles, 3);
  const held = heldOf(grant);
  return (
    <li className="row">
      <Avatar of={grant.holder} />
      <div className="two-lines">
        <strong>{holderName(grant.holder)}</strong>
        <small>{whole ? `Loses ${held}` : `Loses a part of ${held}: ${lost}`}</small>
      </div>
    </li>
  );
}
