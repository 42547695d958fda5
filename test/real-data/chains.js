/* Delegations to make, and what each answer must then be, worked out without any of Locum's code. */

const DEEPEST = 5;

/** A small generator with a fixed seed, so that every run makes the same delegations. */
function seeded(seed) {
  return (below) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * below);
  };
}

/** Trees up to five deep under the assignments of `people`, each `{ id, role, permissions }`. */
export function planDelegations(people, count) {
  const draw = seeded(2030);
  const pick = (list) => list[draw(list.length)];
  const plan = [];
  while (plan.length < count) {
    const owner = pick(people);
    const root = {
      id: `user:${owner.id}/${owner.role}`,
      holder: owner.id,
      role: owner.role,
      permissions: owner.permissions,
    };
    const chain = [{ ...root, whole: true }];
    const length = 1 + draw(DEEPEST);
    while (chain.length <= length && plan.length < count) {
      const source = chain.at(-1);
      const holder = pick(people).id;
      if (chain.some((link) => link.holder === holder)) continue;
      const whole = source.whole && draw(2) === 0;
      const part = () => [...new Set(Array.from({ length: 20 }, () => pick(source.permissions)))];
      const path = chain.map(({ id }) => id);
      const link = {
        id: `d${plan.length + 1}`,
        holder,
        whole,
        role: owner.role,
        permissions: whole ? source.permissions : part(),
      };
      plan.push({ ...link, delegator: source.holder, path: [...path, link.id] });
      // Now and then the next one comes from the same source, so that trees have some width.
      if (draw(5) > 0) chain.push(link);
    }
  }
  return plan;
}

export function requestOf({ id, holder, whole, role, permissions, path }) {
  const content = whole ? { roles: [role] } : { permissions };
  return { id, to: [{ user: holder }], source: path.at(-2), furtherSteps: DEEPEST - (path.length - 1), ...content };
}

export function rulesFor(plan) {
  return Object.fromEntries(
    plan.map(({ role }) => [`lend ${role}`, { from: role, maxDepth: DEEPEST, maxDuration: "P30D" }]),
  );
}

/** For each user, their sorted permissions. */
export function expectedAccess(people, plan) {
  const lent = (user) => plan.filter(({ holder }) => holder === user).flatMap(({ permissions }) => permissions);
  return people.map(({ id, permissions }) => [...new Set([...permissions, ...lent(id)])].sort());
}

export const TRACE = "depth width height path { id } cascade(first: 100) { totalCount nodes { id } }";

/** What the fields of TRACE must be, for the grant at the end of a path. */
export function expectedTrace(plan, path) {
  const below = plan
    .filter((each) => each.path.length > path.length && each.path[path.length - 1] === path.at(-1))
    .sort((a, b) => a.path.length - b.path.length || (a.id < b.id ? -1 : 1));
  return {
    depth: path.length - 1,
    width: below.filter((each) => each.path.length === path.length + 1).length,
    height: Math.max(0, ...below.map((each) => each.path.length - path.length)),
    path: path.map((id) => ({ id })),
    cascade: { totalCount: below.length, nodes: below.slice(0, 100).map(({ id }) => ({ id })) },
  };
}
