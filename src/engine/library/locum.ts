import {
  finish,
  LocumError,
  longerThan,
  type JsonObject,
  type ModelLimits,
  type PurposePlan,
} from "../../model/index.js";
import { copyInput } from "../input-copy.js";
import type { Snapshot } from "../snapshot.js";
import { OPERATOR, type Engine, type Tenant } from "../types.js";
import { clauseOf, decisionOf, type AccessClause, type Decision } from "./answers.js";
import { mustBeText, mustHaveOnly } from "./arguments.js";
import { mutationsOf, type Mutations } from "./mutations.js";
import { planFor, templatesFor, type Template, type TemplateOptions } from "./planning.js";
import { allowancesOf, findUse, type Allowance, type Use } from "./uses.js";

type Optional<T> = T | null | undefined;

export interface ListingOptions {
  /** Its `id` is a path, such as eu/berlin/invoice-17. */
  resource?: Optional<{ id?: Optional<string>; attrs?: Optional<JsonObject> }>;
  context?: Optional<JsonObject>;
  /** Counts only what came down from this person. For the user themselves, that is their assignments. */
  onBehalfOf?: Optional<string>;
  /** What it is wanted for. A permission that has disclosures is denied without one. */
  purpose?: Optional<string>;
  /** The present by default. For the future, it is assumed that no write comes in between. */
  at?: Optional<string | Date>;
}

/** For a question about every resource. */
export type AnywhereOptions = Omit<ListingOptions, "resource" | "purpose">;

export interface CheckOptions extends ListingOptions {
  /** Only what is active in this session counts. */
  session?: Optional<string>;
  /** Only this grant counts. */
  via?: Optional<string>;
}

export interface CheckInput extends CheckOptions {
  user: string;
  permission: string;
}

/** One tenant. Questions are answered from memory, with no await, and throw UNAVAILABLE rather than risk a stale answer. */
export interface Locum {
  /** Writes as the operator, who may do everything that the delegation rules and constraints allow. */
  readonly operator: Mutations;
  /** Writes with this user's authority. */
  readonly as: (user: string) => Mutations;
  readonly can: (user: string, permission: string, options?: CheckOptions) => boolean;
  readonly check: (input: CheckInput) => Decision;
  /** All at one revision and instant. */
  readonly checkAll: (inputs: readonly CheckInput[]) => Decision[];
  /** The ids of the permissions for which `can` is true, sorted. */
  readonly whatCan: (user: string, options?: ListingOptions) => string[];
  /** The ids of the users for whom `can` is true, sorted. */
  readonly whoCan: (permission: string, options?: ListingOptions) => string[];
  /** The resources for which `can` is true, as clauses for `clausesToSql` or `clausesToPredicate`. Empty is nowhere. */
  readonly whereCan: (user: string, permission: string, options?: AnywhereOptions) => AccessClause[];
  /** The ids of the permissions that have a clause in `whereCan`, sorted. */
  readonly whatCanAnywhere: (user: string, options?: AnywhereOptions) => string[];
  /** The templates that a user could delegate with, most used first. */
  readonly templates: (user: string, options?: TemplateOptions) => Template[];
  /** The best way to fulfil a purpose; `trust` is by purpose, or by whoever does one. Null if there is no such purpose. */
  readonly planPurpose: (
    purpose: string,
    gamma: number,
    trust?: Readonly<Record<string, number>>,
  ) => PurposePlan | null;
  /** All that a use through a live grant is charged to, nearest first, with what is left. */
  readonly allowances: (grant: string) => Allowance[];
  /** One that is over is read from the store, so this alone has to be awaited. */
  readonly use: (id: string) => Promise<Use | null>;
  /** Waits for the writes that are under way. */
  readonly close: () => Promise<void>;
}

const ANYWHERE = ["context", "onBehalfOf", "at"];
const LISTING = ["resource", "purpose", ...ANYWHERE];
const CHECK = [...LISTING, "session", "via"];
const INPUT = [...CHECK, "user", "permission"];

/** The snapshot judges the values. Which keys a question takes is said here, since one that it would ignore is a slip. */
function only<Options extends ListingOptions | undefined>(options: Options, known: readonly string[]): Options {
  if (options !== undefined) mustHaveOnly(options, known, "The options");
  return options;
}

function decide(snapshot: Snapshot, input: CheckInput, limits: ModelLimits): Decision {
  mustHaveOnly(input, INPUT, "A check");
  const decision = snapshot.check(input);
  const { user, permission, resource, context, session, onBehalfOf, purpose, via, at } = input;
  if (!context && !resource?.attrs) return decisionOf(decision);
  // `explanation` and `validUntil` run conditions when they are read, and the caller may have changed its maps by then.
  const place = { id: resource?.id, attrs: resource?.attrs };
  const copy = copyInput({ user, permission, resource: place, context, session, onBehalfOf, purpose, via, at }, limits);
  return decisionOf(decision, () => (copy.refusal ? decision : snapshot.check(copy.input as CheckInput)));
}

const tenants = new WeakMap<Locum, Tenant>();

/** For `protect`, which must know more than the library tells: whether a user is disabled, or a permission exists. */
export function tenantOf(locum: Locum): Tenant {
  const tenant = tenants.get(locum);
  if (tenant) return tenant;
  throw new LocumError("INVALID", "This is not what `await openLocum()` gave.");
}

export function locumOf(engine: Engine, tenant: Tenant): Locum {
  const locum: Locum = {
    operator: mutationsOf(tenant, OPERATOR),
    as(user) {
      // To the engine null is the operator.
      mustBeText(user, "The user to write as");
      if (user === "" || !user.isWellFormed() || longerThan(user, tenant.limits.idLength)) {
        throw new LocumError(
          "INVALID",
          `A user's id is 1 to ${tenant.limits.idLength} characters of well-formed Unicode.`,
        );
      }
      return mutationsOf(tenant, { actor: user, user, key: null });
    },
    can: (user, permission, options) => tenant.snapshot().can(user, permission, only(options, CHECK)),
    check: (input) => decide(tenant.snapshot(), input, tenant.limits),
    checkAll(inputs) {
      if (!Array.isArray(inputs)) throw new LocumError("INVALID", "checkAll takes a list of checks.");
      const snapshot = tenant.snapshot();
      return Array.from(inputs, (input: CheckInput) => decide(snapshot, input, tenant.limits));
    },
    whatCan: (user, options) => [...tenant.snapshot().whatCan(user, only(options, LISTING))],
    whoCan(permission, options) {
      const users = finish(tenant.snapshot().whoCan(permission, only(options, LISTING)));
      return users.map(({ id }) => id);
    },
    whereCan: (user, permission, options) =>
      finish(tenant.snapshot().whereCan(user, permission, only(options, ANYWHERE))).map(clauseOf),
    whatCanAnywhere: (user, options) => finish(tenant.snapshot().whatCanAnywhere(user, only(options, ANYWHERE))),
    templates: (user, options) => templatesFor(tenant.snapshot(), user, options),
    planPurpose: (purpose, gamma, trust) => planFor(tenant.snapshot(), purpose, gamma, trust),
    allowances: (grant) => allowancesOf(tenant, grant),
    use: (id) => findUse(tenant, id),
    close: () => engine.close(),
  };
  tenants.set(locum, tenant);
  return locum;
}
