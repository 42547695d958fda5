import { useState } from "react";
import { Link } from "react-router";
import { AmendDialog } from "../amend/AmendDialog.js";
import type { GrantTerms } from "../api/fragments.js";
import { Terms } from "../grants/Terms.js";
import { Avatar } from "../parts/Avatar.js";
import { Badge } from "../parts/Badge.js";
import { Button } from "../parts/Button.js";
import { useViewer } from "../session/viewer.js";
import { place } from "../shell/places.js";
import { standingOf } from "../words/grants.js";
import { holderName } from "../words/names.js";
import { VERBS, type Verb } from "./verbs.js";

interface Props {
  readonly grant: GrantTerms & { width: number };
  readonly onTry: (verb: Verb) => void;
}

/** Whether someone may suspend is only found out by trying, so it is offered to all but a grant's own holder. */
function verbsFor(grant: Props["grant"], viewer: string | undefined): Verb[] {
  if (grant.state === "ENDED") return [];
  const actions = grant.__typename === "Delegation" ? grant.actions : [];
  if (actions.includes("revoke")) return grant.width > 0 ? ["revoke", "splice", "suspend"] : ["revoke", "suspend"];
  if (actions.includes("relinquish")) return ["relinquish"];
  return grant.holder.__typename === "User" && grant.holder.id === viewer ? [] : ["suspend"];
}

export function GrantPanel({ grant, onTry }: Props) {
  const verbs = verbsFor(grant, useViewer().user?.id);
  const [isAdding, setAdding] = useState(false);
  const [permission] = grant.carries;
  return (
    <section aria-label="The chosen grant">
      <div className="row">
        <Avatar of={grant.holder} />
        <h2 className="two-lines">{holderName(grant.holder)}</h2>
        <Badge {...standingOf(grant)} />
      </div>
      <div className="padded stack">
        <Terms grant={grant} />
        <p className="actions links">
          {permission && grant.holder.__typename === "User" && (
            <Link to={place("/why", { user: grant.holder.id, permission: permission.id, resource: grant.scope })}>
              Does it work?
            </Link>
          )}
          <Link to={place("/log", { grant: grant.id })}>Its history</Link>
        </p>
      </div>
      {grant.__typename === "Delegation" && grant.actions.includes("amend") && (
        <div className="padded stack">
          <Button
            onPress={() => {
              setAdding(true);
            }}
          >
            Add to this loan
          </Button>
          {isAdding && (
            <AmendDialog
              grant={grant}
              onClose={() => {
                setAdding(false);
              }}
            />
          )}
        </div>
      )}
      {verbs.length > 0 && (
        <div className="padded stack tight">
          {verbs.map((verb) => (
            <Button
              key={verb}
              onPress={() => {
                onTry(verb);
              }}
            >
              {VERBS[verb].name}
            </Button>
          ))}
          <p className="hint">You will see who would lose what before anything happens.</p>
        </div>
      )}
    </section>
  );
}
