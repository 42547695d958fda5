import type { Losers, Loss } from "../api/fragments.js";
import { Avatar } from "../parts/Avatar.js";
import { heldOf } from "../words/grants.js";
import { holderName, nameOf, names, someNames } from "../words/names.js";

/** With `users` it names the people, since a group keeps a role that one of its members loses by leaving. */
export function LossRow({ loss }: { loss: Loss & Partial<Losers> }) {
  const { grant, whole, roles, permissions, permissionCount, users } = loss;
  const { holder } = grant;
  const people = holder.__typename !== "User" && users && users.nodes.length > 0 ? users : undefined;
  const lost = names(permissions, { total: permissionCount }) || someNames(roles, 3);
  const held = heldOf(grant);
  const notes = [
    whole ? `Loses ${held}` : `Loses a part of ${held}: ${lost}`,
    people && `through ${nameOf(holder)}`,
    people === undefined && grant.__typename === "Delegation" && users && `lent by ${nameOf(grant.delegator)}`,
  ];
  return (
    <li className="row">
      <Avatar of={(people?.totalCount === 1 ? people.nodes[0] : undefined) ?? holder} />
      <div className="two-lines">
        <strong>{people ? names(people.nodes, { total: people.totalCount }) : holderName(holder)}</strong>
        <small>{notes.filter(Boolean).join(" · ")}</small>
      </div>
    </li>
  );
}
