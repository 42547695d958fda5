import { ObjectType } from "type-graphql";
import type { CheckInput, Snapshot } from "../../engine/index.js";
import type * as Model from "../../model/index.js";
import { User } from "../catalogue/users.js";
import { Block } from "../grants/blocks.js";
import { Grant, grantOf } from "../grants/grants.js";
import { Generalization } from "../purposes/generalization.js";
import type { View } from "../request/view.js";
import { Always, describedEnum, Maybe } from "../schema/decorators.js";
import { DateTime, Revision } from "../schema/scalars.js";

type Answer = ReturnType<Snapshot["check"]>;
type Reason = Answer["misses"][number]["reason"];

export const SEALED = "In a check on someone else, all but its `id` is FORBIDDEN unless the caller may read it.";

const MissReason = describedEnum<Reason>("MissReason", "Why a grant did not allow. Values may be added.", {
  PENDING: "It still waits for consent.",
  RELAY_ONLY: "It may be passed on, but not used.",
  OTHER_PRINCIPAL: "It does not come from the person named in `onBehalfOf`.",
  OUTSIDE_VALIDITY: "It, or a grant above it, is not in force at that instant.",
  OUT_OF_SCOPE: "Its scope does not cover the resource.",
  CONDITION_FALSE: "An expression on its path is false, or could not be evaluated.",
  DELEGATOR_DISABLED: "Someone upstream of it is disabled.",
  BLOCKED: "A block removes the permission.",
  TRANSFERRED: "The user has transferred the permission to someone else.",
  NEEDS_ACTIVATION: "It has to be activated in a session first.",
  OTHER_PURPOSE: "It, or a delegation above it, is limited to purposes that do not cover the check's.",
  ALLOWANCE_USED_UP: "Nothing is left of an allowance on its path.",
  NOT_DISCLOSED: "The permission has disclosures, and none allows it for this purpose, user and resource.",
});

@ObjectType({ description: "One of the user's grants that has the permission, and yet did not allow." })
class Miss {
  @Always(() => MissReason, "The first test that it failed.") readonly reason: Reason;

  constructor(
    reason: Reason,
    private readonly shown: () => Grant | Promise<Grant>,
    private readonly cause: () => ReturnType<Snapshot["causeOfMiss"]>,
    private readonly view: View,
  ) {
    this.reason = reason;
  }

  @Maybe(() => Block, "For BLOCKED, the block; of several, the nearest to the user.")
  block(): Block | null {
    const block = this.reason === "BLOCKED" ? this.cause().block : undefined;
    return block ? new Block(block, this.view, false) : null;
  }

  @Maybe(() => String, "For CONDITION_FALSE, the expression that is not true; of several, the nearest to the user.")
  expression(): string | null {
    return this.reason === "CONDITION_FALSE" ? (this.cause().expression ?? null) : null;
  }

  @Always(() => Grant, `The grant. ${SEALED}`)
  grant(): Grant | Promise<Grant> {
    return this.shown();
  }
}

/** An agent that acts for someone is not told what else it holds, neither as a miss nor in the explanation. */
export function confined(answer: Answer, { access, snapshot }: View): Answer {
  if (access.actingFor === null) return answer;
  const misses = answer.misses.filter(({ grant }) => access.lists(snapshot, grant));
  if (misses.length === answer.misses.length) return answer;
  return { ...answer, misses, explanation: `Nothing that "${access.actingFor}" has lent allows this.` };
}

@ObjectType({ description: "The answer to a check, and its grounds." })
export class Decision {
  @Always(() => Boolean, "Yes or no.") readonly allowed: boolean;
  @Always(() => Revision, "The last write that the answer rests on.") readonly revision: string;

  constructor(
    private readonly asked: CheckInput,
    private readonly answer: Answer,
    private readonly isAboutCaller: boolean,
    private readonly view: View,
  ) {
    this.allowed = answer.allowed;
    this.revision = answer.revision;
  }

  @Maybe(
    () => Grant,
    `The grant that allows; of several, the one with the finest level, then of least depth, then the oldest. ${SEALED}`,
  )
  via(): Grant | Promise<Grant> | null {
    return this.answer.via && this.show(this.answer.via);
  }

  @Maybe(() => User, "Whose right the user is using. Null if it is their own, and on a denial.")
  onBehalfOf(): User | null {
    return this.answer.onBehalfOf === null ? null : new User(this.answer.onBehalfOf, this.view);
  }

  @Maybe(
    () => Generalization,
    "How far the value must be generalized before it is shown. Null on a denial, and if neither a disclosure nor a delegation says.",
  )
  level(): Model.Generalization | null {
    return this.answer.level;
  }

  @Always(() => String, "The grounds in a sentence, for people. Its wording may change.")
  explanation(): string {
    return this.answer.explanation;
  }

  @Always(() => [Miss], "On a denial, the grants that came close.")
  misses(): Miss[] {
    const { asked, view } = this;
    return this.answer.misses.map(
      ({ grant, reason }) =>
        new Miss(
          reason,
          () => this.show(grant),
          () => view.snapshot.causeOfMiss(asked, grant.id),
          view,
        ),
    );
  }

  @Maybe(
    () => DateTime,
    "The next instant at which `allowed`, `via` or `level` could change with no write: that of the check itself, if a condition reads `now`. Null if there is none.",
  )
  validUntil(): Model.Instant | null {
    return this.answer.validUntil();
  }

  private show(grant: Model.Grant): Grant | Promise<Grant> {
    return groundsOf(grant, this.isAboutCaller, this.view);
  }
}

/** A grant that an answer about someone rests on. */
export function groundsOf(grant: Model.Grant, isAboutCaller: boolean, view: View): Grant | Promise<Grant> {
  const shown = grantOf(grant, view);
  if (isAboutCaller) return shown;
  return view.admit(grant).then(
    () => shown,
    (error: unknown) => sealed(shown, error),
  );
}

/**
 * Whoever may ask is told which grant decided, as the explanation tells them anyway. Every other field of it, present
 * or future, gives the error.
 */
function sealed(grant: Grant, error: unknown): Grant {
  return new Proxy(grant, {
    get(_, key) {
      if (key === "id") return grant.id;
      // A promise asks this of the value that it is resolved with.
      if (key === "then") return undefined;
      throw error;
    },
  });
}
