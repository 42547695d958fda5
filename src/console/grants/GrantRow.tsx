import type { ReactNode } from "react";
import { Link } from "react-router";
import type { Grant } from "../api/fragments.js";
import { Avatar } from "../parts/Avatar.js";
import { Badge } from "../parts/Badge.js";
import { treeOf } from "../shell/places.js";
import { standingOf, whatOf, whereOf, type Tone } from "../words/grants.js";
import type { Named } from "../words/names.js";

interface Props {
  readonly grant: Grant;
  /** Whose face stands for it. Left out: the holder's. */
  readonly face?: Named & { __typename?: string };
  readonly note: string;
  /** Left out: how the grant stands. */
  readonly badge?: { text: string; tone: Tone };
  readonly children?: ReactNode;
  readonly below?: ReactNode;
}

export function GrantRow({ grant, face = grant.holder, note, badge = standingOf(grant), children, below }: Props) {
  return (
    <li className="row">
      <Avatar of={face} />
      <div className="two-lines">
        <Link to={treeOf(grant.id)}>{whatOf(grant) + whereOf(grant)}</Link>
        <small>{note}</small>
      </div>
      <div className="actions standing">
        {children}
        <Badge {...badge} />
      </div>
      {below}
    </li>
  );
}
