import type { Instant } from "../model/index.js";
import type { Clock } from "../store/index.js";

/** The store's time, as one answer gave it, and when that was asked for by `performance.now()`. */
export interface Reading {
  readonly now: Instant;
  readonly askedAt: number;
}

/** A tenant's time, which never goes back. This machine's own clock only measures how long ago the store's was read. */
export class TenantClock {
  private offset = -Infinity;
  private latest = -Infinity;

  /** With a source, readings are not needed. */
  constructor(private readonly source: Clock | undefined) {}

  /** `elapsed` is `performance.now()`, from a caller who has just read it. */
  now(elapsed?: number): Instant {
    this.reach(Math.floor(this.source ? this.source.now() : (elapsed ?? performance.now()) + this.offset));
    return this.latest;
  }

  reach(instant: Instant): void {
    if (instant > this.latest) this.latest = instant;
  }

  /** The store read its clock some time between the question and now. An estimate that fits that is kept. */
  adjust({ now, askedAt }: Reading): void {
    this.offset = Math.min(Math.max(this.offset, now - performance.now()), now + 1 - askedAt);
  }
}
