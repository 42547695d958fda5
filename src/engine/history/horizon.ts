import { formatInstant, LocumError, type Instant } from "../../model/index.js";
import type { Annals, Entry, Head } from "../../store/index.js";
import { formatRevision, type Revision } from "../revision.js";

/** Instants that are read in one step of a search, so that four steps cover 268 million events. */
const PROBES = 128;

/** Positions in a log, both included. */
export interface Span {
  readonly first: number;
  readonly last: number;
}

/** The first position whose event is no earlier than an instant, or the one after the span. */
export async function positionFrom(annals: Annals, span: Span, instant: Instant): Promise<number> {
  let { first, last } = span;
  while (first <= last) {
    const stride = Math.ceil((last - first + 1) / PROBES);
    const probes = Array.from({ length: Math.floor((last - first) / stride) + 1 }, (_, i) => first + i * stride);
    const late = (await annals.instants(probes)).findIndex((at) => at !== undefined && at >= instant);
    const lastEarly = late === -1 ? probes.at(-1) : probes[late - 1];
    if (lastEarly === undefined) break;
    [first, last] = [lastEarly + 1, (probes[late] ?? last + 1) - 1];
  }
  return first;
}

/** The last event up to an instant that changed something: the tenant stood then as it left it. */
export async function standingAt(annals: Annals, span: Span, instant: Instant) {
  const last = (await positionFrom(annals, span, instant + 1)) - 1;
  const [entry] = await annals.at(await annals.find({ first: span.first, last, refused: false, limit: 1 }));
  return entry as (Entry & Revision) | undefined;
}

/** How far back a tenant's history reaches. */
export interface Horizon {
  /** The events that are stored. */
  readonly stored: Span;
  /** From here on nothing is missing. */
  readonly since: Instant;
  /** Whether there were events before that. */
  readonly isCut: boolean;
}

/** What is past the retention counts as gone, whether or not it has been pruned yet. */
export async function horizonOf(annals: Annals, head: Head, cutoff: Instant): Promise<Horizon> {
  const oldest = await annals.oldest();
  if (!oldest) throw new LocumError("HISTORY_UNAVAILABLE", "No log is kept of this tenant.");
  const isPruned = oldest.position > 0;
  return {
    stored: { first: oldest.position, last: head.position },
    // Others of the oldest event's instant may have been pruned.
    since: Math.max(cutoff, oldest.at + Number(isPruned)),
    isCut: isPruned || cutoff > oldest.at,
  };
}

export function beyond({ since, isCut }: Horizon): LocumError {
  const why = isCut ? "History is kept only since" : "The tenant was made at";
  return new LocumError("HISTORY_UNAVAILABLE", `${why} ${formatInstant(since)}. Ask about a later time.`);
}

/** Why a revision is not in a tenant's log. */
export async function notInLog(annals: Annals, tenant: string, wanted: Revision): Promise<LocumError> {
  const named = `Revision ${formatRevision(wanted)}`;
  return wanted.revision < ((await annals.oldest())?.revision ?? 0)
    ? new LocumError("HISTORY_UNAVAILABLE", `${named} is older than the history that is kept of tenant "${tenant}".`)
    : new LocumError(
        "REVISION_UNKNOWN",
        `${named} is not in the history of tenant "${tenant}". It is another tenant's, or was lost when the database was restored.`,
      );
}
