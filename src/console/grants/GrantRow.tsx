import type { ReactNode } from "react";
import { Link } from "react-router";
import type { Grant } from "../api/fragments.js";
import { Avatar } from "../parts/Avatar.js";
import { Badge } from "../parts/Badge.js";
import { treeOf } from "../shell/places.js";
import { standingOf, whatOf, whereOf } from "../words/grants.js";
import type { Named } from "../words/names.js";

interface Props {
  readonly grant: Grant;
  /** Whose face stands for it. Left out: the holder's. */
  readonly face?: Named & { __typename?: string };
  readonly note: string;
  readonly children?: ReactNode;
}

export function GrantRow({ grant, face = grant.holder, note, children }: Props) {
  return (
    <li className="row">
      <Avatar of={face} />
      <div className="two-lines">
        <Link to={treeOf(grant.id)}>{whatOf(grant) + whereOf(grant)}</Link>
        <small>{note}</small>
      </div>
      <div className="actions">
        {children}
        <Badge {...standingOf(grant)} />
      </div>
    </li>
  );
}
