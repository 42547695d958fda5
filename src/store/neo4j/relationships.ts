import type { Delegation, Grant, HolderKind, Records, TableName } from "../../model/index.js";
import { linkOf } from "./grant-nodes.js";
import type { Properties } from "./values.js";

/** The node at a relationship's other end: its id, with the relationship's own terms if it has any. */
export type End = string | ({ readonly id: string } & Properties);

/** The relationships of one type that follow from a record. */
export interface Relation<R> {
  /** Of its statement in cypher/write/. */
  readonly file: string;
  ends(record: R): readonly End[];
}

const heldBy = (kind: HolderKind) => (grant: Grant) => (grant.holder.kind === kind ? [grant.holder.id] : []);
const ofDelegation = (ends: (delegation: Delegation) => readonly End[]) => (grant: Grant) =>
  grant.kind === "delegation" ? ends(grant) : [];

export const RELATIONS: { readonly [T in TableName]?: readonly Relation<Records[T]>[] } = {
  users: [{ file: "user-member-of", ends: (user) => user.memberOf }],
  groups: [{ file: "group-member-of", ends: (group) => group.memberOf }],
  permissions: [{ file: "implies", ends: (permission) => permission.implies }],
  abilities: [{ file: "includes", ends: (ability) => ability.permissions }],
  roles: [
    { file: "senior-to", ends: (role) => role.juniors },
    { file: "has-permission", ends: (role) => role.permissions },
    { file: "has-ability", ends: (role) => role.abilities },
    {
      file: "has-conditionally",
      ends: (role) => role.conditional.map(({ permission, when }) => ({ id: permission, when })),
    },
  ],
  grants: [
    { file: "user-holds", ends: heldBy("USER") },
    { file: "group-holds", ends: heldBy("GROUP") },
    { file: "role-holds", ends: heldBy("ROLE") },
    { file: "gives-role", ends: (grant) => (grant.kind === "assignment" ? [grant.role] : grant.roles) },
    { file: "gives-ability", ends: ofDelegation(({ abilities }) => abilities) },
    { file: "gives-permission", ends: ofDelegation(({ permissions }) => permissions) },
    { file: "made", ends: ofDelegation(({ delegator }) => [delegator]) },
    {
      file: "delegates",
      ends: ofDelegation((grant) => (grant.request ? [] : [{ id: grant.source, ...linkOf(grant) }])),
    },
  ],
};

const byEnd = (ends: readonly End[]) => new Map(ends.map((end) => [typeof end === "string" ? end : end.id, end]));
const termsOf = (end: End) =>
  JSON.stringify(end, (_, value: unknown) => (typeof value === "bigint" ? Number(value) : value));
const alike = (a: End, b: End | undefined) => a === b || (b !== undefined && termsOf(a) === termsOf(b));

/** A relationship whose terms change is dropped and added again. */
export function difference(before: readonly End[], after: readonly End[]): { dropped: string[]; added: End[] } {
  if (before.length === 0) return { dropped: [], added: [...after] };
  const was = byEnd(before);
  const is = byEnd(after);
  return {
    dropped: [...was].filter(([id, end]) => !alike(end, is.get(id))).map(([id]) => id),
    added: [...is].filter(([id, end]) => !alike(end, was.get(id))).map(([, end]) => end),
  };
}
