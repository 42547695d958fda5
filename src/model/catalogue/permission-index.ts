import { certain } from "../errors.js";
import { byId } from "../ids.js";
import { BUILT_IN_PERMISSIONS } from "./built-in.js";
import { closure } from "./graphs.js";
import { PermissionSet } from "./permission-set.js";
import type { Permission } from "./records.js";

/** Gives each permission its bit, in the order of their ids, and follows `implies` both ways. */
export class PermissionIndex {
  readonly builtIn: PermissionSet;
  /** With all that imply them. */
  readonly undelegable: PermissionSet;
  /** Those that ask something of the recipient of a delegation. */
  readonly demanding: PermissionSet;

  /** By id, the built-in ones among them. */
  readonly records: readonly Permission[];

  private readonly bitsById = new Map<string, number>();
  private readonly implied = new Map<number, number[]>();
  private readonly implying = new Map<number, number[]>();
  private readonly implySome: PermissionSet;
  private readonly impliedBySome: PermissionSet;

  constructor(permissions: readonly Permission[]) {
    this.records = [...permissions, ...BUILT_IN_PERMISSIONS.values()].sort(byId);
    this.records.forEach(({ id }, bit) => this.bitsById.set(id, bit));
    this.records.forEach(({ implies }, bit) => {
      if (implies.length > 0) this.implied.set(bit, this.setOf(implies).bits());
    });
    for (const [bit, others] of this.implied) {
      for (const other of others) {
        const known = this.implying.get(other);
        if (known) known.push(bit);
        else this.implying.set(other, [bit]);
      }
    }
    this.implySome = PermissionSet.of([...this.implied.keys()]);
    this.impliedBySome = PermissionSet.of([...this.implying.keys()]);
    const those = (test: (each: Permission) => boolean) => this.setOf(this.records.filter(test).map(({ id }) => id));
    this.builtIn = this.setOf([...BUILT_IN_PERMISSIONS.keys()]);
    this.undelegable = this.withImplying(those(({ delegable }) => !delegable));
    this.demanding = those(
      (each) => (each.requires ?? each.requiresIfPermanent) !== null || each.sensitivity !== "LOW",
    );
  }

  bitOf(id: string): number | undefined {
    return this.bitsById.get(id);
  }

  at(bit: number): Permission {
    return certain(this.records[bit], "the permission of a bit");
  }

  /** An id that names nothing is left out, since restrictions outlive what they name. */
  setOf(ids: readonly string[]): PermissionSet {
    return PermissionSet.of(ids.map((id) => this.bitsById.get(id)).filter((bit) => bit !== undefined));
  }

  includes(set: PermissionSet, id: string): boolean {
    const bit = this.bitsById.get(id);
    return bit !== undefined && set.has(bit);
  }

  /** Sorted. */
  idsOf(set: PermissionSet): string[] {
    return set.bits().map((bit) => this.at(bit).id);
  }

  /** What having these gives. */
  withImplied(set: PermissionSet): PermissionSet {
    return follow(set, this.implySome, this.implied);
  }

  /** What taking these away takes. */
  withImplying(set: PermissionSet): PermissionSet {
    return follow(set, this.impliedBySome, this.implying);
  }

  takenWith(ids: readonly string[]): PermissionSet {
    return this.withImplying(this.setOf(ids));
  }
}

function follow(set: PermissionSet, withEdges: PermissionSet, edges: ReadonlyMap<number, number[]>): PermissionSet {
  if (!set.meets(withEdges)) return set;
  return set.plus(PermissionSet.of([...closure(set.sharedWith(withEdges).bits(), (bit) => edges.get(bit) ?? [])]));
}
