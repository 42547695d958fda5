import { z } from "zod";
import { holderKey, MODES } from "../grants/records.js";
import type { ModelLimits } from "../limits.js";
import { GENERALIZATIONS } from "../purposes/records.js";
import { allowanceInput } from "../usage/inputs.js";
import { describeHolder } from "../words.js";
import { count, fault, flag, map, optional, withDefault, type Fields } from "./fields.js";

/** What is passed on, and on what terms: all of a request that a template can hold. */
export function delegationTerms(f: Fields) {
  const usersRoles = withDefault(z.array(map({ user: f.id, role: f.id })), []);
  return {
    roles: f.ids,
    abilities: f.ids,
    permissions: f.ids,
    everything: flag(false),
    except: f.ids,
    scope: optional(f.scope),
    validity: f.validity,
    when: optional(f.expression("decision")),
    where: optional(f.expression("requirement")),
    mode: withDefault(z.enum(MODES), "GRANT"),
    furtherSteps: count(0).nullable().default(0),
    onwardTo: optional(f.prerequisite("requirement")),
    ticket: optional(
      map({
        maxActivations: optional(count(1)),
        per: withDefault(z.enum(["ALL", "WINDOW"]), "ALL"),
        whileActive: usersRoles,
        whileInactive: usersRoles,
      }),
    ),
    allowance: allowanceInput,
    purposes: optional(f.idList.refine((ids) => ids.length > 0, "names nothing; leave it out to mean any purpose")),
    level: optional(z.enum(GENERALIZATIONS)),
    reason: optional(f.note),
  };
}

export function recipients(f: Fields, limits: ModelLimits) {
  const list = z.array(f.holder).transform((to, context) => {
    if (to.length > limits.recipients) {
      return fault(context, `names more than the limit of ${limits.recipients} recipients`, "LIMIT_EXCEEDED");
    }
    const keys = to.map(holderKey);
    const twice = to.find((_, i) => keys.indexOf(keys[i] ?? "") < i);
    return twice ? fault(context, `names ${describeHolder(twice)} twice`) : to;
  });
  return withDefault(list, []);
}

export function delegateInput(f: Fields, limits: ModelLimits) {
  return map({
    id: optional(f.chosenId),
    to: recipients(f, limits),
    template: optional(f.reference),
    source: optional(f.reference),
    ...delegationTerms(f),
    onBehalfOf: optional(f.id),
  });
}
