import { idOf, instantOf, optionalId, settingOf, type CheckInput, type CheckOptions } from "../decide/index.js";
import * as model from "../model/index.js";
import type {
  Ability,
  Change,
  Grant,
  Group,
  Instant,
  JsonObject,
  ModelLimits,
  Permission,
  Role,
  State,
  User,
  Work,
} from "../model/index.js";
import { ExplainedLater, type Decision } from "./decision.js";
import { Timeline, type Stretch } from "./timeline.js";

export type { CheckInput, CheckOptions, Decision };

/** All of a question about every resource but who asks for what. */
type Occasion = Pick<CheckOptions, "context" | "onBehalfOf" | "at">;

/** A dry run that chooses no id asks nothing of the past but whether a named source has ended. */
const NO_HISTORY: model.History = {
  endedGrant: () => undefined,
  endedUnder: () => [],
  receipt: () => undefined,
  hadSession: () => false,
  pastUse: () => undefined,
  wasDone: () => false,
};

const nfc = (id: string) => id.normalize("NFC");

function recordsOf<R>(table: { get(id: string): R | undefined }, ids: Iterable<string>): R[] {
  return [...ids].sort().flatMap((id) => table.get(id) ?? []);
}

/** One tenant at one revision and one instant. It never changes, never waits, and does not ask who is reading. */
export class Snapshot {
  readonly state: State;
  private readonly stretch: Stretch;
  /** Of a check with no options. */
  private readonly plain: model.Setting;

  private constructor(
    private readonly timeline: Timeline,
    readonly revision: string,
    readonly now: Instant,
    private readonly limits: ModelLimits,
    stretch = timeline.first,
  ) {
    this.stretch = stretch;
    this.state = stretch.state;
    this.plain = model.plainSetting(now);
  }

  static of(state: State, revision: string, now: Instant, limits: ModelLimits): Snapshot {
    return new Snapshot(new Timeline(state), revision, now, limits);
  }

  /** After commits. `changes` are all that were stored since this revision. */
  next(state: State, changes: readonly Change[], revision: string, now: Instant): Snapshot {
    return new Snapshot(this.timeline.after(state, changes), revision, now, this.limits);
  }

  /** What a dry run would lead to. */
  fork(state: State, now: Instant): Snapshot {
    return Snapshot.of(state, this.revision, now, this.limits);
  }

  /** The same revision at a later instant, with all that fell due meanwhile settled. */
  at(instant: Instant): Snapshot {
    const now = Math.max(instant, this.now);
    const stretch = this.timeline.at(now);
    return now === this.now && stretch === this.stretch
      ? this
      : new Snapshot(this.timeline, this.revision, now, this.limits, stretch);
  }

  /** A grant that time has ended, while that is not stored yet. */
  endedGrant(id: string): Grant | undefined {
    return this.stretch.ended.get(nfc(id));
  }

  user(id: string): User | undefined {
    return this.state.users.get(nfc(id));
  }

  group(id: string): Group | undefined {
    return this.state.groups.get(nfc(id));
  }

  role(id: string): Role | undefined {
    return this.state.roles.get(nfc(id));
  }

  ability(id: string): Ability | undefined {
    return this.state.abilities.get(nfc(id));
  }

  permission(id: string): Permission | undefined {
    return this.state.catalogue.permission(nfc(id));
  }

  /** A live one. */
  grant(id: string): Grant | undefined {
    return this.state.grants.get(nfc(id));
  }

  users(): User[] {
    return this.state.users.all();
  }

  roles(): Role[] {
    return this.state.roles.all();
  }

  groupsOf(user: string): Group[] {
    return recordsOf(this.state.groups, model.groupsOf(this.state, nfc(user)));
  }

  seniorsOf(role: string): Role[] {
    return this.state.roles.where("junior", nfc(role));
  }

  adminScopeOf(role: string): Role[] {
    return recordsOf(this.state.roles, this.state.catalogue.adminScopeOf(nfc(role)));
  }

  /** Those that it lists itself, conditional ones too; or, `inherited`, all that it has in any way. */
  permissionsOf(role: string, inherited: boolean): Permission[] {
    const { catalogue } = this.state;
    const { loose, conditional } = catalogue.ownOf(nfc(role));
    const own = () => model.PermissionSet.union([loose, ...conditional.map(({ permissions }) => permissions)]);
    return (inherited ? catalogue.permissionsOf(nfc(role)) : own()).bits().map((bit) => catalogue.permissions.at(bit));
  }

  grantsReaching(id: string): Grant[] {
    const user = this.user(id);
    const paths = user ? model.pathsReaching(this.state, model.standingOf(this.state, user)) : [];
    return paths.map(({ grant }) => grant).sort(model.byId);
  }

  /** From the root to a live grant. */
  livePath(grant: Grant): Grant[] {
    if (model.isRequest(grant)) return [grant];
    const path = model.pathOf(this.state, grant);
    return [
      path.root,
      ...model
        .delegationsOn(path)
        .map((step) => step.grant)
        .reverse(),
    ];
  }

  trustOf(user: string): model.Trust {
    return model.trustOf(this.state, nfc(user));
  }

  check(input: CheckInput): Decision {
    const { decider, setting, via } = this.ask(input);
    const user = idOf(input.user, "user");
    const permission = idOf(input.permission, "permission");
    const validUntil = () => decider.validUntil(user, permission, setting, via);
    return new ExplainedLater(decider.check(user, permission, setting, via), this.revision, validUntil);
  }

  can(user: string, permission: string, options?: CheckOptions): boolean {
    const { stretch } = this;
    // Stored ids are in NFC, so ids that are found as they come need no checking.
    const found =
      options === undefined && typeof user === "string" && this.now < stretch.until
        ? stretch.decider.can(user, permission, this.plain, null)
        : undefined;
    if (found !== undefined) return found;
    const { decider, setting, via } = this.ask(options);
    return decider.can(idOf(user, "user"), idOf(permission, "permission"), setting, via) ?? false;
  }

  /** `can` for many stored resources, with the options checked once. Their paths and further `attrs` are taken as sound. */
  canOnEach(user: string, permission: string, options?: CheckOptions): (path: string, attrs: JsonObject) => boolean {
    const { decider, setting, via } = this.ask(options);
    const [id, right] = [idOf(user, "user"), idOf(permission, "permission")];
    return (resource, attrs) =>
      decider.can(id, right, { ...setting, resource, attrs: { ...setting.attrs, ...attrs } }, via) ?? false;
  }

  whatCan(user: string, options?: CheckOptions): string[] {
    const { decider, setting, via } = this.ask(options);
    return decider.whatCan(idOf(user, "user"), setting, via);
  }

  *whereCan(user: string, permission: string, options?: Occasion): Work<model.AccessClause[]> {
    yield* this.lookAhead(options);
    const { decider, setting } = this.ask(options);
    return yield* decider.whereCan(idOf(user, "user"), idOf(permission, "permission"), setting);
  }

  *whatCanAnywhere(user: string, options?: Occasion): Work<string[]> {
    yield* this.lookAhead(options);
    const { decider, setting } = this.ask(options);
    return yield* decider.whatCanAnywhere(idOf(user, "user"), setting);
  }

  *whoCan(permission: string, options?: CheckOptions): Work<User[]> {
    return yield* model.allIn(yield* this.listWhoCan(permission, options));
  }

  *listWhoCan(permission: string, options?: CheckOptions): Work<model.Listing<User>> {
    yield* this.lookAhead(options);
    const { decider, setting, via } = this.ask(options);
    return yield* decider.whoCan(idOf(permission, "permission"), setting, via);
  }

  /** The block or expression by which a grant missed a check. */
  causeOfMiss(input: CheckInput, grant: string): { readonly block?: model.Block; readonly expression?: string } {
    const { decider, setting } = this.ask(input);
    return decider.causeOfMiss(idOf(input.user, "user"), idOf(input.permission, "permission"), setting, grant);
  }

  /** Whether the tenant has any usage rule, allowance or separation on one resource. */
  get booksUses(): boolean {
    return model.booksUses(this.state);
  }

  /** Whether what a check allowed through this grant must go through `startUse` before it is done. */
  needsBooking(permission: string, via: Grant): boolean {
    return model.needsBooking(this.state, nfc(permission), via);
  }

  /** For trying a write on this state, with no wait and nothing stored. */
  circumstancesOf(caller: string | null, actingFor: string | null = null): model.Circumstances {
    const { now, revision, limits } = this;
    // No id that a caller can choose has a ~, and none that Locum makes begins with one.
    const unused = { history: NO_HISTORY, newId: () => "~", digest: () => "" };
    return { caller, actingAs: false, actingFor, now, revision, limits, ...unused };
  }

  powersOf(user: string): ReadonlySet<model.Power> {
    // Nearly every request asks this, so it is answered as a check is, from compiled holdings.
    const { decider, setting } = this.ask(undefined);
    const id = nfc(user);
    return model.amountingTo(model.POWERS.filter((power) => decider.can(id, power, setting, null)));
  }

  mayActAs(actor: string, user: string): boolean {
    return model.mayActAs(this.state, nfc(actor), nfc(user), this.now);
  }

  concerns(user: string, path: readonly Grant[], actingFor: string | null = null): boolean {
    return model.concerns(this.state, nfc(user), path, this.now, actingFor);
  }

  policy(): model.PolicyDocument {
    return model.finish(model.exportPolicy(this.state));
  }

  /** Settles what falls due before a question's `at`, which asking would otherwise do without a pause. */
  *lookAhead(options: CheckOptions | undefined): Work {
    yield* this.timeline.reach(instantOf(options, this.now));
  }

  private ask(options: CheckOptions | undefined) {
    const now = instantOf(options, this.now);
    const setting = settingOf(options, now, this.limits);
    const { decider } = now < this.stretch.until ? this.stretch : this.timeline.at(now);
    return { decider, setting, via: optionalId(options?.via, "via") };
  }
}
