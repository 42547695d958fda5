import { hasCode } from "./errors.js";

/** A revision begins with a number that grows with each write. */
const numberOf = (revision: string) => Number.parseInt(revision, 10);
const later = (a: string | undefined, b: string) => (a !== undefined && numberOf(a) >= numberOf(b) ? a : b);

/** The revisions that a client's questions must not fall behind. */
export class OwnWrites {
  /** More than one only after writes that overlapped. All are kept, since a restore may lose the highest alone. */
  private readonly revisions = new Set<string>();
  private lastRefusal = "";

  private get latest(): string | undefined {
    return [...this.revisions].reduce<string | undefined>(later, undefined);
  }

  /** A write comes after all those that were answered before it was sent, even if a restore has lowered its number. */
  async note<Outcome extends { ok: boolean; revision: string }>(write: () => Promise<Outcome>): Promise<Outcome> {
    const earlier = [...this.revisions];
    const outcome = await write();
    const { ok, revision } = outcome;
    if (ok) {
      for (const each of earlier) this.revisions.delete(each);
      this.revisions.add(revision);
    } else if (later(this.latest, revision) !== this.latest) {
      // A refusal may rest on an earlier try whose answer was lost. But it may come from a server that is behind, too.
      this.revisions.delete(this.lastRefusal);
      this.revisions.add((this.lastRefusal = revision));
    }
    return outcome;
  }

  /**
   * Asks at the later of these writes and the caller's own `atLeast`. One of ours that the server cannot place was lost
   * to a restore, or has left the log, and no waiting brings it back: it is forgotten, and the question asked again.
   */
  async read<Answer>(given: string | undefined, ask: (atLeast?: string) => Promise<Answer>): Promise<Answer> {
    for (;;) {
      const own = this.latest;
      const atLeast = own === undefined || (given !== undefined && !(numberOf(given) < numberOf(own))) ? given : own;
      try {
        return await ask(atLeast);
      } catch (error) {
        if (atLeast === undefined || !hasCode(error, "REVISION_UNKNOWN", "HISTORY_UNAVAILABLE")) throw error;
        this.revisions.delete(atLeast);
        if (atLeast === given) throw error;
      }
    }
  }
}
