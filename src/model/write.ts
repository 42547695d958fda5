import type { Constraint } from "./constraints/records.js";
import type { Grant } from "./grants/records.js";
import type { CommandName, Request } from "./input/requests.js";
import type { ModelLimits } from "./limits.js";
import type { Draft } from "./state/draft.js";
import type { History } from "./state/history.js";
import type { State } from "./state/state.js";
import type { Instant } from "./time/instant.js";
import type { Use } from "./usage/records.js";
import type { Work } from "./work.js";

/** All that a command is told of the world. */
export interface Circumstances {
  /** The user that the write is made as. Null is the operator. */
  readonly caller: string | null;
  /** Whether someone else is being treated as the caller. */
  readonly actingAs: boolean;
  /** The person for whom an agent has signed in. The caller then has only what that person lent. */
  readonly actingFor?: string | null;
  /** Only whether it would be refused is wanted, so a command may stop after the last thing that could refuse it. */
  readonly onlyAsking?: boolean;
  readonly now: Instant;
  /** The tenant's present revision, for `ifRevision`. */
  readonly revision: string;
  readonly history: History;
  readonly limits: ModelLimits;
  readonly newId: () => string;
  readonly digest: (text: string) => string;
}

/** What is short is done on return. What may be long is returned as work to do. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- With `undefined`, each would have to say so.
export type Done = Work | void;

/** A command under way. */
export interface Write extends Circumstances {
  readonly draft: Draft;
  /** The draft's state, which follows its changes. */
  readonly state: State;
  readonly warnings: string[];
  /** Tests of authority that need the write's effects. They run before constraints are asked, and after any gave way. */
  readonly guards: (() => void)[];
  /** Run once the model has settled, and may still refuse. */
  readonly afterSettling: (() => Done)[];
  /** The constraints whose breach refuses this write, where delegations would otherwise give way. */
  refusesBreachOf?: (constraint: Constraint) => boolean;
  /** Set when the request repeats an earlier one: what that one made. */
  repeats?: readonly Grant[];
  stillHeldVia?: readonly Grant[];
  use?: Use;
}

export type Handler<Name extends CommandName> = (write: Write, request: Request<Name>) => Done;
