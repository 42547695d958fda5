import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { randomOf, shuffled } from "./random.js";

export const DATA_SETS = { americas_large: "hp/americas_large.txt.gz", gcp: "gcp/role-permissions.csv.gz" };

export const NO_DATA = "Skipped the real data. To measure on it, give --data FOLDER; see bench/README.md.";
const QUICK_LINES = 5000;

function groupedByFirst(rows) {
  const groups = new Map();
  for (const [key, value] of rows) (groups.get(key) ?? groups.set(key, []).get(key)).push(value);
  return groups;
}

const READERS = {
  /** It has no roles, so people with the same permissions share one. */
  americas_large(lines) {
    const pairs = lines.map((line) => line.split(" ")).map(([user, permission]) => [`u${user}`, `p${permission}`]);
    const [roles, users, roleWith] = [new Map(), new Map(), new Map()];
    for (const [user, permissions] of groupedByFirst(pairs)) {
      const key = permissions.toSorted().join();
      if (!roleWith.has(key)) roleWith.set(key, `r${roles.size}`);
      roles.set(roleWith.get(key), permissions);
      users.set(user, [roleWith.get(key)]);
    }
    return { roles, users };
  },
  /** It has no users, so each role is given a made-up one. */
  gcp([, ...lines]) {
    const roles = groupedByFirst(lines.map((line) => line.split(",")));
    return { roles, users: new Map([...roles.keys()].map((role, n) => [`u${n}`, [role]])) };
  },
};

/** A public data set, in the shape that `generate` gives. */
export function readDataSet({ dataSet, data, seed, quick }) {
  const text = gunzipSync(readFileSync(join(data, DATA_SETS[dataSet]))).toString();
  const { roles, users } = READERS[dataSet](text.trim().split(/\r?\n/, quick ? QUICK_LINES : undefined));
  const permissions = [...new Set([...roles.values()].flat())];
  const ends = shuffled(randomOf(seed), [...users.keys()]);
  return { permissions, roles, users, chains: [], ends, constraints: {}, conditioned: false };
}
