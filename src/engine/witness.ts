import { Snapshot, type CheckOptions, type Decision } from "./snapshot.js";
import type { Tenant } from "./types.js";

/** One answer of `check` or `can`. */
export interface Decided {
  readonly user: string;
  readonly permission: string;
  readonly options: CheckOptions | undefined;
  readonly allowed: boolean;
  /** What it was decided on. */
  readonly snapshot: Snapshot;
  /** After `can`, which keeps no grounds, this decides again. */
  grounds(): Decision;
}

export type Witness = (decided: Decided) => void;

interface Witnessed extends Snapshot {
  readonly inner: Snapshot;
  readonly witness: Witness;
}

/** One prototype for all. To inherit from each snapshot would give V8 a new kind of object every millisecond. */
const TELLING: Pick<Snapshot, "check" | "can"> & ThisType<Witnessed> = {
  check(input) {
    const { inner: snapshot } = this;
    const decision = snapshot.check(input);
    const { user, permission } = input;
    this.witness({ user, permission, options: input, allowed: decision.allowed, snapshot, grounds: () => decision });
    return decision;
  },
  can(user, permission, options) {
    const { inner: snapshot } = this;
    const allowed = snapshot.can(user, permission, options);
    const grounds = () => snapshot.check({ ...options, user, permission });
    this.witness({ user, permission, options, allowed, snapshot, grounds });
    return allowed;
  },
};
Object.setPrototypeOf(TELLING, Snapshot.prototype);

function witnessedSnapshot(inner: Snapshot, witness: Witness): Witnessed {
  return Object.assign(Object.create(TELLING) as object, inner, { inner, witness });
}

/**
 * The same tenant, whose snapshots tell of each decision that is made on them. Listings, dry runs and the past decide
 * nothing, and are not told. A tenant that nobody witnesses pays nothing for this.
 */
export function witnessed(tenant: Tenant, witness: Witness): Tenant {
  let last: Witnessed | undefined;
  const telling: Pick<Tenant, "snapshot" | "atLeast" | "write"> = {
    snapshot() {
      const snapshot = tenant.snapshot();
      return last?.inner === snapshot ? last : (last = witnessedSnapshot(snapshot, witness));
    },
    atLeast: async (revision) => witnessedSnapshot(await tenant.atLeast(revision), witness),
    async write(caller, command, options) {
      const outcome = await tenant.write(caller, command, options);
      return options?.dryRun ? outcome : { ...outcome, snapshot: witnessedSnapshot(outcome.snapshot, witness) };
    },
  };
  return new Proxy(tenant, {
    get(_, name) {
      const member: unknown = Reflect.get(Object.hasOwn(telling, name) ? telling : tenant, name);
      return typeof member === "function" ? (member.bind(tenant) as unknown) : member;
    },
  });
}
