import { LocumError, longerThan, type JsonObject } from "../../model/index.js";
import { OPERATOR, type Engine, type Tenant } from "../types.js";
import { decisionOf, type Decision } from "./answers.js";
import { mustBeText, mustHaveOnly } from "./arguments.js";
import { mutationsOf, type Mutations } from "./mutations.js";

type Optional<T> = T | null | undefined;

export interface ListingOptions {
  /** Its `id` is a path, such as eu/berlin/invoice-17. */
  resource?: Optional<{ id?: Optional<string>; attrs?: Optional<JsonObject> }>;
  context?: Optional<JsonObject>;
  /** Only grants with this person upstream count; the user's own id means assignments only. */
  onBehalfOf?: Optional<string>;
  /** Now, if left out. A later instant is answered as if nothing more were written. */
  at?: Optional<string | Date>;
}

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
  /** Waits for the writes that are under way. */
  readonly close: () => Promise<void>;
}

const LISTING = ["resource", "context", "onBehalfOf", "at"];
const CHECK = [...LISTING, "session", "via"];
const INPUT = [...CHECK, "user", "permission"];
const RESOURCE = ["id", "attrs"];

function vet(options: CheckOptions | undefined, known: readonly string[], what: string): void {
  if (options === undefined) return;
  mustHaveOnly(options, known, what);
  const { resource, onBehalfOf, session, via } = options;
  if (resource !== undefined && resource !== null) mustHaveOnly(resource, RESOURCE, "resource");
  mustBeText(resource?.id ?? "", "resource.id");
  mustBeText(onBehalfOf ?? "", "onBehalfOf");
  mustBeText(session ?? "", "session");
  mustBeText(via ?? "", "via");
}

function vetted(input: CheckInput | undefined): CheckInput {
  vet(input, INPUT, "A check");
  mustBeText(input?.user, "user");
  mustBeText(input.permission, "permission");
  return input;
}

export function locumOf(engine: Engine, tenant: Tenant): Locum {
  return {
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
    can(user, permission, options) {
      mustBeText(user, "user");
      mustBeText(permission, "permission");
      vet(options, CHECK, "The options");
      return tenant.snapshot().can(user, permission, options);
    },
    check: (input) => decisionOf(tenant.snapshot().check(vetted(input))),
    checkAll(inputs) {
      if (!Array.isArray(inputs)) throw new LocumError("INVALID", "checkAll takes a list of checks.");
      const snapshot = tenant.snapshot();
      return Array.from(inputs, (input: CheckInput) => decisionOf(snapshot.check(vetted(input))));
    },
    whatCan(user, options) {
      mustBeText(user, "user");
      vet(options, LISTING, "The options");
      return [...tenant.snapshot().whatCan(user, options)];
    },
    whoCan(permission, options) {
      mustBeText(permission, "permission");
      vet(options, LISTING, "The options");
      return tenant
        .snapshot()
        .whoCan(permission, options)
        .map(({ id }) => id);
    },
    close: () => engine.close(),
  };
}
