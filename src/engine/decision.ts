import type { Verdict } from "../decide/index.js";
import type { Instant } from "../model/index.js";

export interface Decision extends Omit<Verdict, "explain"> {
  readonly revision: string;
  /** One sentence for a person to read, built when it is read. A spread does not copy it. */
  readonly explanation: string;
  /** The next instant at which time alone could change `allowed` or `via`. Null is never. */
  readonly validUntil: () => Instant | null;
}

/** A class, because a literal with a getter takes longer to make than the check does. */
export class ExplainedLater implements Decision {
  readonly allowed: boolean;
  readonly via: Verdict["via"];
  readonly onBehalfOf: string | null;
  readonly level: Verdict["level"];
  readonly misses: Verdict["misses"];
  readonly #explain: () => string;

  constructor(
    verdict: Verdict,
    readonly revision: string,
    readonly validUntil: () => Instant | null,
  ) {
    this.allowed = verdict.allowed;
    this.via = verdict.via;
    this.onBehalfOf = verdict.onBehalfOf;
    this.level = verdict.level;
    this.misses = verdict.misses;
    this.#explain = verdict.explain;
  }

  get explanation(): string {
    return this.#explain();
  }
}
