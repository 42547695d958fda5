import type { Holder } from "../grants/records.js";
import { occasionsIn } from "../sessions/occasions.js";
import type { Change } from "./change.js";

const userOf = (holder: Holder) => (holder.kind === "USER" ? [holder.id] : []);

/** The grants and users that a change names, by which its event can be found. */
export function touchedBy(change: Change): { grants: string[]; users: string[] } {
  const versions = <R>({ before, after }: { before: R | null; after: R | null }) =>
    [before, after].filter((each) => each !== null);
  const users = (ids: readonly string[]) => ({ grants: [], users: [...new Set(ids)] });
  switch (change.table) {
    case "grants": {
      const people = versions(change).flatMap((grant) => [
        ...userOf(grant.holder),
        ...(grant.kind === "delegation" ? [grant.delegator] : []),
      ]);
      return { grants: [change.key], users: [...new Set(people)] };
    }
    case "users":
      return users([change.key]);
    case "blocks":
      return users(versions(change).flatMap(({ holder }) => userOf(holder)));
    case "sessions": {
      const { begun, ended } = occasionsIn(change);
      const grants = [...new Set([...begun, ...ended].map(({ grant }) => grant))];
      return { ...users(versions(change).map(({ user }) => user)), grants };
    }
    case "fulfilments":
      return users(versions(change).flatMap(({ user }) => user ?? []));
    case "uses":
    case "feedback":
    case "keys":
      return users(versions<{ user: string }>(change).map(({ user }) => user));
    default:
      return users([]);
  }
}
