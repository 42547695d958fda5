import {
  byId,
  each,
  EFFECTS,
  namesAGrant,
  touchedBy,
  usesEndedBy,
  type Change,
  type Effect,
  type Grant,
  type Instant,
  type Use,
} from "../../model/index.js";
import { grantNamedBy, pathTo, type Entry, type Graph } from "../../store/index.js";
import { inTurns } from "../slices.js";
import type { Snapshot } from "../snapshot.js";

/** How many verdicts on grants are remembered. */
const REMEMBERED = 50_000;

/** All that is given must hold. Ids are in NFC. */
export interface EventFilter {
  readonly grant?: string | undefined;
  readonly user?: string | undefined;
  readonly command?: string | undefined;
  readonly refused?: boolean | undefined;
  readonly from?: Instant | undefined;
  readonly until?: Instant | undefined;
}

/** Someone who may not read the whole log, and sees of it only what befell the grants that they may read now. */
export interface Audience {
  /** Themselves, unless they are confined to what one person has lent them. */
  readonly user: string | undefined;
  /** Whether they may read the last grant of a path. Absent if they may read every grant. */
  readonly reads?: ((path: readonly Grant[]) => boolean) | undefined;
  /** Whether they also see what befell uses. */
  readonly readsUses?: boolean;
}

type GrantChange = Change<"grants"> & { readonly after: Grant };

export const isOfGrant = (change: Change): change is GrantChange => change.table === "grants" && change.after !== null;

/** That one was opened or ended. Heartbeats, and uses that are over at once, would only be noise. */
const isOfOpenUse = ({ table, before, after }: Change) =>
  table === "uses" && (before === null ? after?.endReason !== "ENDED" : after?.open === false);

const hasEffect = ({ before, after }: GrantChange) => Object.values(EFFECTS).some((test) => test(before, after));

/** As holder or delegator. */
const involves = (change: Change, user: string) =>
  (change.table === "grants" || change.table === "blocks" || change.table === "uses") &&
  touchedBy(change).users.includes(user);

function fitsFacts({ command, revision, at }: Entry, filter: EventFilter): boolean {
  const { from = -Infinity, until = Infinity, refused = revision === null } = filter;
  return (filter.command ?? command) === command && refused === (revision === null) && from <= at && at < until;
}

async function namedBy(entry: Entry): Promise<string | undefined> {
  return namesAGrant(entry.command) ? grantNamedBy(entry.command, JSON.parse(await entry.input())) : undefined;
}

/** Reads events as one audience sees them, or whole if there is none. The snapshot is no older than any of them. */
export class EventReader {
  private readonly verdicts = new Map<string, boolean>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly graph: Graph,
    readonly audience: Audience | undefined,
  ) {}

  /** Judges the grants of many small events at once, where each would cost a statement. */
  async prepare(entries: readonly Entry[]): Promise<void> {
    if (!this.audience?.reads) return;
    const changes: GrantChange[] = [];
    const named: string[] = [];
    for (const entry of entries) {
      if (entry.parts > 0) continue;
      for await (const part of entry.changes()) changes.push(...part.filter(isOfGrant));
      const id = await namedBy(entry);
      if (id !== undefined) named.push(id);
    }
    await this.readable([...named, ...changes.map(({ key }) => key)], changes);
  }

  async reads(grant: string): Promise<boolean> {
    return (await this.readable([grant], [])).has(grant);
  }

  /** The grant that the command was aimed at, if it is to be seen. */
  async named(entry: Entry): Promise<string | undefined> {
    const id = await namedBy(entry);
    return id !== undefined && (await this.reads(id)) && !(await this.isFailedAnswer(entry, id)) ? id : undefined;
  }

  /** Why someone could not approve a request would tell the asker what they hold. */
  private async isFailedAnswer({ command, refused, actor, actedAs }: Entry, id: string): Promise<boolean> {
    const writer = actedAs ?? actor;
    if (command !== "approve" || !refused || !this.audience?.reads || writer === this.audience.user) return false;
    const grant = this.snapshot.grant(id) ?? (await this.graph.grants([id]))[0];
    return grant?.createdBy === writer || (grant?.kind === "delegation" && grant.delegator === writer);
  }

  /** What is to be seen of an event's changes, a part at a time. */
  async *changes(entry: Entry): AsyncGenerator<readonly Change[]> {
    for await (const part of entry.changes()) {
      if (!this.audience) {
        yield part;
        continue;
      }
      const shown = part.filter(isOfGrant).filter(hasEffect);
      const keys = shown.map(({ key }) => key);
      const readable = await this.readable(keys, shown);
      const uses = this.audience.readsUses ? part.filter(isOfOpenUse) : [];
      yield [...shown.filter(({ key }) => readable.has(key)), ...uses];
    }
  }

  /** As the event left them, by id. */
  async grants(entry: Entry, effect: Effect): Promise<Grant[]> {
    const grants: Grant[] = [];
    for await (const part of this.changes(entry)) {
      for (const { before, after } of part.filter(isOfGrant)) if (EFFECTS[effect](before, after)) grants.push(after);
    }
    return grants.sort(byId);
  }

  /** The open uses that the event ended, by id. */
  async endedUses(entry: Entry): Promise<Use[]> {
    if (this.audience && !this.audience.readsUses) return [];
    const uses: Use[] = [];
    for await (const part of entry.changes()) for (const use of usesEndedBy(part)) uses.push(use);
    return uses.sort(byId);
  }

  /** Only what is to be seen counts, or a filter would be a way to ask about the rest. */
  async shows(entry: Entry, filter: EventFilter): Promise<boolean> {
    if (!fitsFacts(entry, filter)) return false;
    const { grant, user } = filter;
    let isSeen = !this.audience;
    let hasGrant = grant === undefined;
    let hasUser = user === undefined || [entry.actor, entry.actedAs, entry.actingFor].includes(user);
    if (isSeen && hasGrant && hasUser) return true;
    for await (const part of this.changes(entry)) {
      isSeen ||= part.length > 0;
      hasGrant ||= part.some((change) => touchedBy(change).grants.includes(grant ?? ""));
      hasUser ||= part.some((change) => involves(change, user ?? ""));
      if (isSeen && hasGrant && hasUser) return true;
    }
    const named = hasUser ? await this.named(entry) : undefined;
    return named !== undefined && (hasGrant || named === grant);
  }

  /** An ended record is final, so those in hand save asking the store for most paths. */
  private async readable(ids: readonly string[], inHand: readonly GrantChange[]): Promise<ReadonlySet<string>> {
    const { snapshot, verdicts } = this;
    const reads = this.audience?.reads;
    if (!reads) return new Set(ids);
    const ended = new Map(inHand.flatMap(({ key, after }) => (after.state === "ENDED" ? [[key, after]] : [])));
    const find = (id: string) => snapshot.grant(id) ?? snapshot.endedGrant(id) ?? ended.get(id);
    const readable = new Set<string>();
    const note = (id: string, verdict: boolean) => {
      if (verdicts.size >= REMEMBERED) verdicts.clear();
      verdicts.set(id, verdict);
      if (verdict) readable.add(id);
    };

    const untraced: string[] = [];
    await inTurns(
      each(new Set(ids), (id) => {
        const known = verdicts.get(id);
        const path = known === undefined ? pathTo(id, find) : [];
        if (known !== undefined || path[0]?.kind === "assignment") note(id, known ?? reads(path));
        else untraced.push(id);
      }),
    );
    const paths = untraced.length > 0 ? await this.graph.paths(untraced) : [];
    await inTurns(
      each(untraced.entries(), ([i, id]) => {
        note(id, reads(paths[i] ?? []));
      }),
    );
    return readable;
  }
}
