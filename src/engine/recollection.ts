import { byId, type History } from "../model/index.js";
import { Archive, type Lock, type Questions } from "../store/index.js";

type Kind = keyof Questions;
const noQuestions = (): Record<Kind, Set<string>> => ({
  grants: new Set(),
  entries: new Set(),
  receipts: new Set(),
  sessions: new Set(),
  uses: new Set(),
  deeds: new Set(),
});

/**
 * History for a model that cannot wait for the store. Nearly every id that it asks about is new, so it is told that
 * there is no such thing, and the question is noted. Whoever runs the model then checks, and runs it again if need be.
 */
export class Recollection {
  private readonly recalled = new Archive();
  private readonly asked = noQuestions();
  private open = noQuestions();

  /** The history as far as it is known, with what the batch has itself put behind it. */
  with(batch: Archive): History {
    const { recalled } = this;
    const noted = <Answer>(kind: Kind, id: string, known: Answer): Answer => {
      if (!known) this.note(kind, id);
      return known;
    };
    return {
      endedGrant: (id) => noted("grants", id, batch.endedGrant(id) ?? recalled.endedGrant(id)),
      endedUnder: (entry) => {
        this.note("entries", entry);
        return [...recalled.endedUnder(entry), ...batch.endedUnder(entry)].sort(byId);
      },
      receipt: (id) => noted("receipts", id, batch.receipt(id) ?? recalled.receipt(id)),
      hadSession: (id) => noted("sessions", id, batch.hadSession(id) || recalled.hadSession(id)),
      pastUse: (id) => noted("uses", id, batch.pastUse(id) ?? recalled.pastUse(id)),
      wasDone: (deed) => noted("deeds", deed, batch.wasDone(deed) || recalled.wasDone(deed)),
    };
  }

  /** Puts the noted questions to the store. True if the answers that were given to them stand. */
  async confirm(lock: Lock): Promise<boolean> {
    const { grants, entries, receipts, sessions, uses, deeds } = this.open;
    if (Object.values(this.open).every(({ size }) => size === 0)) return true;
    this.open = noQuestions();
    const found = await lock.recall({
      grants: [...grants],
      entries: [...entries],
      receipts: [...receipts],
      sessions: [...sessions],
      uses: [...uses],
      deeds: [...deeds],
    });
    this.recalled.add(found);
    return found.grants.length + found.receipts.length + found.sessions.length + found.uses.length === 0;
  }

  private note(kind: Kind, id: string): void {
    if (this.asked[kind].has(id)) return;
    this.asked[kind].add(id);
    this.open[kind].add(id);
  }
}
