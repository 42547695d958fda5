import { MOST_AMOUNT } from "./generate.js";
import { range } from "./random.js";

/** A role, with one permission of the same name, that no generated check asks about. Writes use it to leave those be. */
export const SPARE = "spare";
/** Is assigned the spare role, and nothing else. */
export const LENDER = "lender";

const IN_FLIGHT = 1000;
const RECIPIENTS = 1000;

const entries = (pairs, make) => Object.fromEntries(Array.from(pairs, ([id, value]) => [id, make(value, id)]));

export function policyOf({ permissions, roles, users, constraints }) {
  const allRoles = [...roles, [SPARE, [SPARE]]];
  return {
    permissions: Object.fromEntries([...permissions, SPARE].map((id) => [id, {}])),
    roles: entries(allRoles, (permissions) => ({ permissions })),
    users: entries([...users, [LENDER, [SPARE]]], (roles) => ({ roles })),
    delegationRules: entries(allRoles, (_, from) => ({ from, maxDepth: null })),
    constraints,
  };
}

/** A refused write is cheap, and must never be timed as if it had been made. */
export function made(outcome) {
  if (outcome.ok) return outcome;
  throw new Error(`A write was refused: ${outcome.refusals[0].message} (${outcome.refusals[0].code})`);
}

export async function lendChains(locum, { chains, conditioned }) {
  const depth = (chains[0]?.people.length ?? 1) - 1;
  function lend(n, link) {
    const { role, people } = chains[n];
    return locum.as(people[link]).delegate({
      id: `c${n}-${link}`,
      source: link === 0 ? `user:${people[0]}/${role}` : `c${n}-${link - 1}`,
      to: [{ user: people[link + 1] }],
      roles: [role],
      furtherSteps: depth - link - 1,
      ...(conditioned && link === 0 && { when: `resource.attrs.amount <= ${MOST_AMOUNT}` }),
    });
  }
  for (const link of range(depth)) {
    for (let first = 0; first < chains.length; first += IN_FLIGHT) {
      const count = Math.min(IN_FLIGHT, chains.length - first);
      (await Promise.all(range(count, (n) => lend(first + n, link)))).forEach(made);
    }
  }
}

/**
 * Lends the spare role to every user, in one tree three deep, so that revoking the delegation `id` ends as many as
 * there are users. `delegate(user, input)` gives a promise of the outcome.
 */
export async function lendToAll(delegate, { users }, id) {
  const [top, ...others] = users.keys();
  const lend = async (from, source, name, to, furtherSteps) =>
    made(await delegate(from, { id: name, source, to: to.map((user) => ({ user })), roles: [SPARE], furtherSteps }));
  await lend(LENDER, `user:${LENDER}/${SPARE}`, id, [top], 2);
  for (let first = 0; first < others.length; first += RECIPIENTS) {
    const [head, ...team] = others.slice(first, first + RECIPIENTS);
    await lend(top, id, `${id}-${head}`, [head], 1);
    if (team.length > 0) await lend(head, `${id}-${head}`, `${id}-${head}-team`, team, 0);
  }
}
