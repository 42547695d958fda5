import { generate, MOST_AMOUNT } from "./generate.js";
import { pick, randomOf, range, shuffled } from "./random.js";
import { readDataSet } from "./real.js";

export const workloadOf = (terms) => (terms.dataSet ? readDataSet(terms) : generate(terms));

/** The roles that each user has been lent. */
export function borrowedOf({ chains }) {
  const borrowed = new Map();
  for (const { role, people } of chains) {
    for (const user of people.slice(1)) borrowed.set(user, [...(borrowed.get(user) ?? []), role]);
  }
  return borrowed;
}

/** The right answers, read off the plain data. It shares no code with Locum. */
export function oracleOf(workload) {
  const { roles, users, conditioned } = workload;
  const borrowed = borrowedOf(workload);
  return (user, permission, amount) => {
    const has = (role) => roles.get(role).includes(permission);
    if (users.get(user).some(has)) return true;
    return (!conditioned || amount <= MOST_AMOUNT) && (borrowed.get(user) ?? []).some(has);
  };
}

/**
 * Half ask about the person at the end of a chain and a permission of the role that it lends; with no chains, of a role
 * of their own. The other half ask about anyone and anything. `ends` is how many people the first half ranges over, so
 * that two depths can be compared with the same number of people in the processor's caches.
 */
export function checksOf(workload, { seed, count, ends = workload.chains.length || workload.users.size }) {
  const random = randomOf(seed + 1);
  const { permissions, roles, users, chains, conditioned } = workload;
  const isAllowed = oracleOf(workload);
  function granted() {
    const n = random(ends);
    const user = workload.ends[n];
    return [user, pick(random, roles.get(chains[n]?.role ?? pick(random, users.get(user))))];
  }
  function check(n) {
    const [user, permission] = n % 2 ? [pick(random, workload.ends), pick(random, permissions)] : granted();
    const amount = conditioned ? random(MOST_AMOUNT * 1.25) : null;
    return { user, permission, amount, allowed: isAllowed(user, permission, amount) };
  }
  // Through JSON, so that every engine gets strings such as a request would bring.
  return JSON.parse(JSON.stringify(shuffled(random, range(count, check))));
}
