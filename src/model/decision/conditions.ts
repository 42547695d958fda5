import { isTrue } from "../expression/expression.js";
import { everUpstream, type Path } from "../grants/path.js";
import { person } from "../grants/prerequisite.js";
import type { JsonObject } from "../json.js";
import type { State } from "../state/state.js";
import type { Conditions } from "./holding.js";
import type { Question, Setting } from "./question.js";

const actorsOnPath = new WeakMap<Path, readonly string[]>();

function actorsOf(path: Path, user: string): string[] {
  let upstream = actorsOnPath.get(path);
  if (!upstream) actorsOnPath.set(path, (upstream = everUpstream(path)));
  return [user, ...upstream.filter((id) => id !== user)];
}

/** What is stored of the resource wins, key by key, over what the check says of it. */
function attrsOf({ resources }: State, { resource, attrs }: Setting): JsonObject {
  const stored = resource === null || resources.size === 0 ? undefined : resources.get(resource);
  return stored ? { ...attrs, ...stored.attrs } : attrs;
}

/** An expression on one link of a path that keeps the right from coming through. */
export function falseCondition(state: State, path: Path, link: Conditions, question: Question): string | undefined {
  const { user, permission, right, setting } = question;
  const comesFreely = typeof right === "string" || link.carried.unconditional.has(right);
  if (comesFreely && link.whens.length === 0) return undefined;

  const principal = person(state, path.principal ?? user.id);
  const variables = {
    subject: { id: user.id, attrs: user.attrs },
    principal,
    delegator: link.maker === null ? principal : person(state, link.maker),
    actors: actorsOf(path, user.id),
    permission,
    resource: { id: setting.resource, attrs: attrsOf(state, setting) },
    context: setting.context,
    now: setting.now,
  };
  const holds = (expression: string) => isTrue(expression, "decision", variables);
  const failed = link.whens.find((when) => !holds(when));
  if (failed !== undefined || comesFreely) return failed;
  const ways = link.carried.conditional.filter(({ permissions }) => permissions.has(right));
  return ways.some(({ when }) => holds(when)) ? undefined : (ways[0]?.when ?? "false");
}
