/** What an engine has done since it was opened. */
export interface Tally {
  /** Dry runs too. One that fails has no outcome: it throws. */
  readonly writes: Record<"ok" | "refused" | "failed", number>;
  /** From joining the queue to the answer, of all those writes together. */
  writeSeconds: number;
  loads: number;
  unloads: number;
}

/** How an engine is doing, over all its tenants. Nothing here names one. */
export interface Vitals extends Readonly<Tally> {
  readonly tenants: number;
  /** Live ones, in those tenants. */
  readonly grants: number;
  readonly queuedWrites: number;
  readonly queuedBytes: number;
  /** Since the store last answered a poll. */
  readonly silenceSeconds: number;
  /** Tenants in memory that cannot answer, being stale or reloaded. */
  readonly unavailableTenants: number;
}

export const emptyTally = (): Tally => ({
  writes: { ok: 0, refused: 0, failed: 0 },
  writeSeconds: 0,
  loads: 0,
  unloads: 0,
});
