/**
 * A workload for the engines that store relationships: each is `[type, id, relation]` and then its subject's type, id and
 * relation. A role holds the first grant of each of its chains, and each grant its user and its successor. So, as in
 * Locum, to cut a link cuts all that is below.
 */
export function relationshipsOf({ roles, users, chains }) {
  const link = ({ role, people }, n) =>
    people.slice(1).flatMap((user, i) => [
      [...(i === 0 ? ["role", role, "member"] : ["grant", `c${n}-${i - 1}`, "reach"]), "grant", `c${n}-${i}`, "reach"],
      ["grant", `c${n}-${i}`, "reach", "user", user],
    ]);
  return [
    ...[...roles].flatMap(([role, own]) =>
      own.map((permission) => ["perm", permission, "use", "role", role, "member"]),
    ),
    ...[...users].flatMap(([user, own]) => own.map((role) => ["role", role, "member", "user", user])),
    ...chains.flatMap(link),
  ];
}

/** Each type's one relation, and what it may hold. With no chains there is no recursion, which lets the peers take short cuts. */
export function typesOf({ chains }) {
  const holders = chains.length > 0 ? [["user"], ["grant", "reach"]] : [["user"]];
  return [
    ...(chains.length > 0 ? [["grant", "reach", holders]] : []),
    ["role", "member", holders],
    ["perm", "use", [["role", "member"]]],
  ];
}

/** Writes so many at a time. Statistics are gathered early too, or the writes are planned as scans. */
export async function writeAll(relationships, size, database, write) {
  for (let first = 0; first < relationships.length; first += size) {
    await write(relationships.slice(first, first + size));
    if (first === 2000) await database.analyze();
  }
  await database.analyze();
}
