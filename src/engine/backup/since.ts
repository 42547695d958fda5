import { ERASURES, LocumError } from "../../model/index.js";
import type { Head, Recalled } from "../../store/index.js";
import { steadyHead } from "../loading.js";
import type { Revision } from "../revision.js";
import type { Surroundings } from "../surroundings.js";
import type { Line } from "./lines.js";

export function changed(id: string, what: string): LocumError {
  return new LocumError("UNAVAILABLE", `While tenant "${id}" was being copied, ${what}. Take the backup again.`);
}

/** What has joined a tenant's archive since the backup's revision, and so is no part of the backup. */
export class Since {
  private readonly archived = {
    grants: new Set<string>(),
    receipts: new Set<string>(),
    sessions: new Set<string>(),
    uses: new Set<string>(),
  };
  private reached: Revision;

  constructor(
    private readonly around: Surroundings,
    private readonly id: string,
    private readonly start: Head,
  ) {
    this.reached = start;
  }

  /** Takes in every write that a read before this call may have seen. Throws if the log no longer leads to them. */
  async catchUp(): Promise<void> {
    const { around, id } = this;
    const lost = () => changed(id, "its log was cut or replaced");
    const { head } = await steadyHead(around, id);
    if (head.origin !== this.start.origin) throw lost();
    while (this.reached.revision < head.revision) {
      const steps = await around.store.log(id).stepsAfter(this.reached.revision, this.reached.token, head.revision);
      if (steps.length === 0) throw lost();
      for (const { revision, token, changes } of steps) {
        for (const { table, key, before, after } of changes) {
          // It rewrites old events, of which the backup would hold some as they were.
          if (table === "counters" && key === ERASURES) throw changed(id, "a user was erased");
          if (table === "grants" && after?.state === "ENDED" && before?.state !== "ENDED")
            this.archived.grants.add(key);
          else if (table === "receipts" && !before) this.archived.receipts.add(key);
          else if (table === "sessions" && !after) this.archived.sessions.add(key);
          else if (table === "uses" && after?.open === false) this.archived.uses.add(key);
        }
        this.reached = { revision, token };
      }
    }
    if (this.reached.token !== head.token) throw lost();
  }

  *linesOf({ grants, receipts, sessions, uses }: Recalled): Generator<Line> {
    const { archived } = this;
    for (const record of grants) if (!archived.grants.has(record.id)) yield { table: "grants", record };
    for (const record of receipts) if (!archived.receipts.has(record.id)) yield { table: "receipts", record };
    for (const id of sessions) if (!archived.sessions.has(id)) yield { closedSession: id };
    for (const record of uses) if (!archived.uses.has(record.id)) yield { table: "uses", record };
  }
}
