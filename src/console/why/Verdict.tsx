import { Check, X } from "lucide-react";
import { Link } from "react-router";
import { useAnswer } from "../api/asking.js";
import { useNamedPermission, useNamedUser } from "../api/searches.js";
import { GrantRow } from "../grants/GrantRow.js";
import { Answered } from "../parts/Answered.js";
import { useViewer } from "../session/viewer.js";
import { place, treeOf } from "../shell/places.js";
import { routeOf } from "../words/grants.js";
import { nameOf } from "../words/names.js";
import { LEVELS } from "../words/purposes.js";
import { isToCome, localised, moment } from "../words/time.js";
import { missOf } from "./misses.js";
import { CHECK, CHECK_THEN, type Grounds } from "./operations.js";
import { PathSteps } from "./PathSteps.js";
import type { Question } from "./question.js";

function leadOf({ allowed, explanation, validUntil, level, misses }: Grounds): string {
  if (!misses) return localised(explanation);
  // An answer that rests on a condition about the time holds only for the instant of the check.
  const end = validUntil && isToCome(validUntil, 60_000) ? ` It holds until ${moment(validUntil)}.` : "";
  if (allowed) return `${level && level !== "LOW" ? `${LEVELS[level]}. ` : ""}Here is where that comes from.${end}`;
  if (misses.length > 0)
    return misses.length === 1 ? "This comes close, but falls short." : "These come close, but each falls short.";
  return "No role or loan gives it, or the account is disabled. Someone who has it could lend it.";
}

export function Verdict({ user, permission, at, isPast, setting }: Question & { user: string; permission: string }) {
  const viewer = useViewer();
  const isMe = viewer.user?.id === user;
  const seesGrants = isMe || viewer.may("read");
  const input = { user, permission, ...setting };
  const now = useAnswer(CHECK, { input: { ...input, at }, seesGrants }, { enabled: !isPast });
  const then = useAnswer(CHECK_THEN, { input, at: at ?? "", seesGrants }, { enabled: isPast, isStill: true });
  const query = isPast ? { ...then, data: then.data?.asOf.check } : { ...now, data: now.data?.check };

  const [person, right] = [useNamedUser(user), useNamedPermission(permission)];
  const who = isMe ? "you" : nameOf(person ?? { id: user, name: null });
  const what = `“${nameOf(right ?? { id: permission, name: null })}”${setting.resource?.id ? ` on ${setting.resource.id}` : ""}`;
  const [can, cannot] = isPast ? ["could", "could not"] : ["can", "cannot"];

  return (
    <Answered query={query}>
      {({ allowed, explanation, validUntil, level, via, misses }) => (
        <section className="card" aria-label="The answer">
          <div className="verdict" data-allowed={allowed}>
            {allowed ? <Check /> : <X />}
            <div>
              <h2>{`${allowed ? "Yes" : "No"}, ${who} ${allowed ? can : cannot} use ${what}${at ? ` at ${moment(at)}` : ""}`}</h2>
              <p className="muted">
                {leadOf({ allowed, explanation, validUntil: at ? null : validUntil, level, misses })}
              </p>
            </div>
            {isMe && !at && misses?.length === 0 && !allowed && (
              <Link className="button plain" to={place("/ask", { permission })}>
                Ask for it
              </Link>
            )}
            {via && (
              <Link className="button plain" to={treeOf(via.id)}>
                See the tree
              </Link>
            )}
          </div>
          {via && <PathSteps path={via.path} />}
          {misses && misses.length > 0 && (
            <ul className="rows">
              {misses.map((miss) => (
                <GrantRow
                  key={miss.grant.id}
                  grant={miss.grant}
                  note={`${routeOf(miss.grant)}. ${missOf(miss)}`}
                  badge={{ text: "Does not apply", tone: "bad" }}
                />
              ))}
            </ul>
          )}
        </section>
      )}
    </Answered>
  );
}
