import type { Audience } from "../../engine/history/index.js";
import { blockConcerns, FINDING_KINDS, LocumError, POWERS, type Caller, type Snapshot } from "../../engine/index.js";
import type { Block, Circumstances, FindingKind, Grant, Power, Work } from "../../model/index.js";

/** These rest on the roles alone, and on no rule, constraint or grant. */
const OPEN_FINDINGS: readonly FindingKind[] = ["EQUAL_ROLES", "MISSING_EDGE", "REDUNDANT_EDGE", "REDUNDANT_PERMISSION"];

/**
 * Who may read what: every rule is here. Roles, abilities, permissions, and the ids and names of users and groups are
 * open to all who have signed in. What may be written is for the model to say.
 */
export class Access {
  private powers?: ReadonlySet<Power>;
  /** The person for whom an agent has signed in. It then has no built-in permission, and sees only their loans. */
  readonly actingFor: string | null;
  /** The person whose rights alone count in the caller's checks, whatever their arguments say. */
  readonly onBehalfOf: string | undefined;

  /** The snapshot is always a real one: what a dry run would grant opens nothing. */
  constructor(
    private readonly caller: Caller,
    private readonly snapshot: Snapshot,
    onBehalfOf?: string,
  ) {
    this.actingFor = caller.actingFor ?? null;
    this.onBehalfOf = this.actingFor ?? onBehalfOf;
  }

  /** All of a user but their id and name. */
  toUser(id: string): void {
    if (id !== this.caller.user) this.need("locum:read", "Reading more of another user than their id and name");
  }

  /** All of a group but its id and name. */
  toGroup(): void {
    this.need("locum:read", "Reading more of a group than its id and name");
  }

  toPolicy(doing = "Reading the policy"): void {
    this.need("locum:read", doing);
  }

  /** Those asked for or, if none are named, all that the caller may read. */
  kindsOfFinding(asked: readonly FindingKind[] | null | undefined): readonly FindingKind[] {
    const closed = asked?.find((kind) => !OPEN_FINDINGS.includes(kind));
    if (closed !== undefined) this.need("locum:read", `Reading findings of the kind ${closed}`);
    return asked ?? (this.readsAll ? FINDING_KINDS : OPEN_FINDINGS);
  }

  get readsAll(): boolean {
    return this.holds("locum:read");
  }

  /** With those that they amount to. */
  get builtInPermissions(): Power[] {
    return POWERS.filter((power) => this.holds(power));
  }

  /** For asking what the caller could write. */
  circumstancesIn(within: Snapshot): Circumstances {
    return within.circumstancesOf(this.caller.user, this.actingFor);
  }

  /** A block does not say out of whose loan it was made, so an agent that acts for someone reads none. */
  opensBlock(block: Block): boolean {
    const { user } = this.caller;
    if (user === null || this.readsAll) return true;
    const { state, now } = this.snapshot;
    return this.actingFor === null && blockConcerns({ state, caller: user, now }, block);
  }

  toBlock(block: Block): void {
    if (!this.opensBlock(block)) this.need("locum:read", "Reading a block that is not on you, nor yours to lift,");
  }

  /** Whether a live grant concerns the caller. */
  opensGrant(within: Snapshot, grant: Grant): boolean {
    const { user } = this.caller;
    return user === null || this.readsAll || this.opens(within, user, within.livePath(grant));
  }

  toAskAbout(user: string): void {
    if (user !== this.caller.user) this.need("locum:check", "Asking what another user may do");
  }

  toAskAboutEveryone(): void {
    this.need("locum:check", "Asking who may do something");
  }

  toAudit(doing: string): void {
    this.need("locum:audit", doing);
  }

  /** Undefined for whoever may read the whole log. */
  audienceOfLog(): Audience | undefined {
    const { user } = this.caller;
    if (user === null || this.holds("locum:audit")) return undefined;
    return {
      user: this.actingFor === null ? user : undefined,
      reads: this.holds("locum:read") ? undefined : (path) => this.opens(this.snapshot, user, path),
      readsUses: this.readsUses,
    };
  }

  get readsUses(): boolean {
    return this.holds("locum:use") || this.holds("locum:audit");
  }

  toUses(): void {
    if (!this.readsUses) this.need("locum:use", "Reading uses");
  }

  toKeys(): void {
    if (this.caller.actor !== this.caller.user) throw forbidden("Keys cannot be listed while acting as someone.");
    this.need("locum:admin", "Listing keys");
  }

  get isOperator(): boolean {
    return this.caller.user === null;
  }

  /**
   * A grant that is asked for by id, or found by a check on someone else. The grants of one's own record, checks and
   * writes are not tested, nor is the path above any grant that can be read.
   */
  async toGrant(within: Snapshot, path: () => Promise<readonly Grant[]>): Promise<void> {
    const { user } = this.caller;
    if (user === null || this.holds("locum:read")) return;
    if (!this.opens(within, user, await path())) throw forbidden(`This grant ${this.notYours}`);
  }

  /** Whether a live grant may stand in a list of the caller's own. */
  lists(within: Snapshot, grant: Grant): boolean {
    return this.actingFor === null || this.isLent(within.livePath(grant));
  }

  /** The whole cascade or none of it: even its count and its cursors would give away the rest. */
  *toCascade(within: Snapshot, top: Grant): Work {
    const { user } = this.caller;
    if (user === null || this.holds("locum:read")) return;
    const waiting = [top];
    for (const parent of waiting) {
      for (const child of within.state.grants.where("source", parent.id)) {
        yield;
        // The caller is upstream of all that is below their own delegation.
        if (child.kind === "delegation" && child.delegator === user && this.lists(within, child)) continue;
        if (!this.opens(within, user, within.livePath(child)))
          throw forbidden(`A grant in this cascade ${this.notYours}`);
        waiting.push(child);
      }
    }
  }

  private opens(within: Snapshot, user: string, path: readonly Grant[]): boolean {
    return (this.actingFor === null || this.isLent(path)) && within.concerns(user, path, this.actingFor);
  }

  private isLent(path: readonly Grant[]): boolean {
    return path.some((grant) => grant.kind === "delegation" && grant.delegator === this.actingFor);
  }

  private get notYours(): string {
    return this.actingFor === null ? NOT_YOURS : "is not among those that the person you act for has lent you.";
  }

  private holds(power: Power): boolean {
    const { user } = this.caller;
    if (this.actingFor !== null) return false;
    return user === null || (this.powers ??= this.snapshot.powersOf(user)).has(power);
  }

  private need(power: Power, doing: string): void {
    if (this.holds(power)) return;
    const agent = this.actingFor === null ? "" : ", which a token that acts for someone never has";
    throw forbidden(`${doing} needs the permission ${power}${agent}.`);
  }
}

const NOT_YOURS =
  "does not reach you, is not below you, and is not yours to approve or revoke. Reading it needs the permission locum:read.";

function forbidden(message: string): LocumError {
  return new LocumError("FORBIDDEN", message);
}
