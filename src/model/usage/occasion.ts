import { attrsOf } from "../decision/conditions.js";
import { plainSetting, type Question, type Setting } from "../decision/question.js";
import type { Variables } from "../expression/variables.js";
import { everUpstream, type Path } from "../grants/path.js";
import { person } from "../grants/prerequisite.js";
import { levelOf } from "../purposes/disclosing.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import type { UsageRule, Use } from "./records.js";

/** What a use has from the grant that it is booked to. */
type Footing = Pick<Use, "via" | "level" | "principal" | "delegator" | "actors">;

/** What a request says of a use, before it is booked to a grant. */
export type Occasion = Omit<Use, keyof Footing>;

function settingOf({ resource, attrs, context, onBehalfOf, purpose }: Occasion, now: Instant): Setting {
  return { ...plainSetting(now, resource), attrs, context, onBehalfOf, purpose };
}

/** The check that a use stands on. Undefined if its user is gone or disabled, or its permission is gone. */
export function questionOf(state: State, use: Occasion, now: Instant): Question | undefined {
  const user = state.users.get(use.user);
  const right = state.catalogue.permissions.bitOf(use.permission);
  if (!user || user.disabled || right === undefined) return undefined;
  return { user, permission: use.permission, right, setting: settingOf(use, now) };
}

/** `earlier` are those who have had a hand in it so far. A handover can bring in one more. */
export function footingOn(state: State, path: Path, question: Question, earlier: readonly string[] = []): Footing {
  const { grant, principal } = path;
  return {
    via: grant.id,
    level: levelOf(state, path, question),
    principal,
    delegator: grant.kind === "delegation" ? grant.maker : null,
    actors: [...new Set([question.user.id, ...earlier, ...everUpstream(path)])],
  };
}

/** By id. A rule is for the permission that it names, and not for those that imply it. */
export function rulesOver(state: State, { permission }: Pick<Use, "permission">): UsageRule[] {
  return state.usageRules.where("permission", permission);
}

/** What the expressions of a usage rule see. */
export function seenBy(state: State, use: Use, now: Instant): Variables["usage"] {
  return {
    subject: person(state, use.user),
    principal: person(state, use.principal ?? use.user),
    delegator: person(state, use.delegator ?? use.user),
    actors: use.actors,
    permission: use.permission,
    resource: { id: use.resource, attrs: attrsOf(state, settingOf(use, now)) },
    context: use.context,
    now,
    use: {
      id: use.id,
      amount: use.amount ?? undefined,
      seconds: (now - use.startedAt) / 1000,
      idleSeconds: (now - use.activeAt) / 1000,
    },
  };
}
