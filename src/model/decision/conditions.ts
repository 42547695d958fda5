import { isTrue } from "../expression/expression.js";
import { everUpstream, type Path } from "../grants/path.js";
import { person } from "../grants/prerequisite.js";
import type { JsonObject } from "../json.js";
import type { State } from "../state/state.js";
import type { Conditions } from "./holding.js";
import type { Meets, Question, Setting } from "./question.js";

const actorsOnPath = new WeakMap<Path, readonly string[]>();

function actorsOf(path: Path, user: string): string[] {
  let upstream = actorsOnPath.get(path);
  if (!upstream) actorsOnPath.set(path, (upstream = everUpstream(path)));
  return [user, ...upstream.filter((id) => id !== user)];
}

/** What is stored of the resource wins, key by key, over what the check says of it. */
export function attrsOf({ resources }: State, { resource, attrs }: Setting): JsonObject {
  const stored = resource === null || resources.size === 0 ? undefined : resources.get(resource);
  return stored ? { ...attrs, ...stored.attrs } : attrs;
}

/** What the expressions on one link see. Most read one or two of these, so each is found only when read. */
class Seen {
  constructor(
    private readonly state: State,
    private readonly path: Path,
    private readonly maker: string | null,
    private readonly question: Question,
  ) {}

  get subject() {
    const { id, attrs } = this.question.user;
    return { id, attrs };
  }

  get principal() {
    return this.path.principal === null ? this.subject : person(this.state, this.path.principal);
  }

  get delegator() {
    return this.maker === null ? this.principal : person(this.state, this.maker);
  }

  get actors() {
    return actorsOf(this.path, this.question.user.id);
  }

  get permission() {
    return this.question.permission;
  }

  get resource() {
    return { id: this.question.setting.resource, attrs: attrsOf(this.state, this.question.setting) };
  }

  get context() {
    return this.question.setting.context;
  }

  get now() {
    return this.question.setting.now;
  }
}

export const isAnyTrue: Meets = (expressions, seen) => expressions.some((when) => isTrue(when, "decision", seen));

/** An expression on one link of a path that keeps the right from coming through. */
export function falseCondition(state: State, path: Path, link: Conditions, question: Question): string | undefined {
  const { right } = question;
  const comesFreely = typeof right === "string" || link.carried.unconditional.has(right);
  if (comesFreely && link.whens.length === 0) return undefined;
  const seen = new Seen(state, path, link.maker, question);
  const meets = question.meets ?? isAnyTrue;
  for (const when of link.whens) if (!meets([when], seen)) return when;
  if (comesFreely) return undefined;
  const ways = link.carried.conditional.filter(({ permissions }) => permissions.has(right)).map(({ when }) => when);
  return meets(ways, seen) ? undefined : (ways[0] ?? "false");
}
