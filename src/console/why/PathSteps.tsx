import type { Grant } from "../api/fragments.js";
import { Avatar } from "../parts/Avatar.js";
import { cautionsOf, heldOf, MODES, spanOf } from "../words/grants.js";
import { capitalised, holderName, nameOf } from "../words/names.js";
import { moment, windowsOf } from "../words/time.js";

function stepOf(grant: Grant): string {
  const [to, what] = [holderName(grant.holder), heldOf(grant)];
  return grant.__typename === "Assignment"
    ? `${to} is assigned ${what}`
    : `${nameOf(grant.delegator)} ${MODES[grant.mode].did} ${what} to ${to}`;
}

export function PathSteps({ path }: { path: readonly Grant[] }) {
  return (
    <ol className="steps" aria-label="The path that allows it">
      {path.map((grant) => (
        <li key={grant.id} className="row">
          <Avatar of={grant.holder} />
          <div className="two-lines">
            <strong>{stepOf(grant)}</strong>
            <small>
              {[
                capitalised(spanOf(grant, moment)),
                grant.recurrence && windowsOf(grant.recurrence),
                grant.when && `only if ${grant.when}`,
                ...cautionsOf(grant),
              ]
                .filter(Boolean)
                .join(" · ")}
            </small>
          </div>
        </li>
      ))}
    </ol>
  );
}
