/*
 * The rules of docs/model.md for what the clients send: flat roles, held by users, everywhere, from now on. It shares
 * no code with the product. A grant is `{ id, user, role, source, until }`, and lists of them are oldest first.
 */

export function grantOf({ id, holder, role, roles, source = null, periods }) {
  return { id, user: holder.id, role: role ?? roles[0], source, until: periods.at(-1).until };
}

const distinct = (grants, field) => new Set(grants.map((grant) => grant[field])).size;

export function refereeFor({ constraints, delegationRules }) {
  const constraintsOn = new Map();
  for (const constraint of Object.values(constraints)) {
    for (const role of constraint.roles ?? [constraint.role]) {
      constraintsOn.set(role, [...(constraintsOn.get(role) ?? []), constraint]);
    }
  }

  /** The grants that take part in breaking a constraint on this role. */
  function inBreach(grants, role) {
    return (constraintsOn.get(role) ?? []).flatMap(({ kind, roles = [role], max }) => {
      const counted = grants.filter((grant) => roles.includes(grant.role));
      if (kind === "MAX_HOLDERS") return distinct(counted, "user") > max ? counted : [];
      const heldBy = (user) => counted.filter((grant) => grant.user === user);
      return counted.filter(({ user }) => distinct(heldBy(user), "role") > max);
    });
  }

  function isTooWide(grants, { source, role }) {
    const { maxWidth = Infinity } = delegationRules[role];
    return source !== null && grants.filter((grant) => grant.source === source).length > maxWidth;
  }

  function withAllBelow(grants, tops) {
    const found = [...tops];
    for (const { id } of found) found.push(...grants.filter((each) => each.source === id && !found.includes(each)));
    return found;
  }

  const COMMANDS = {
    delegate(live, { source: id, to, roles: [role], validity }, user, at) {
      const source = live.find((grant) => grant.id === id && grant.user === user);
      if (!source) return { refusals: ["NOT_HELD"] };
      const until = validity ? at + 1000 * Number(/^PT(\d+)S$/.exec(validity.for)[1]) : source.until;
      const made = to.map(({ user }) => ({ user, role, source: id, until }));
      const after = [...live, ...made];
      const refusals = [
        ...(isTooWide(after, made[0]) ? ["WIDTH_EXCEEDED"] : []),
        ...(inBreach(after, role).length > 0 ? ["CONSTRAINT_VIOLATED"] : []),
      ];
      return refusals.length > 0 ? { refusals } : { made };
    },

    assign(live, { to: { user }, role }) {
      const made = [{ user, role, source: null, until: null }];
      const assignments = [...live, ...made].filter(({ source }) => source === null);
      if (inBreach(assignments, role).length > 0) return { refusals: ["CONSTRAINT_VIOLATED"] };
      const ended = [];
      for (;;) {
        const left = [...live, ...made].filter((grant) => !ended.includes(grant));
        const newest = inBreach(left, role).findLast(({ source }) => source !== null);
        if (!newest) return { made, ended };
        ended.push(...withAllBelow(left, [newest]));
      }
    },

    unassign(live, { from: { user }, role }) {
      const named = live.filter((grant) => grant.source === null && grant.user === user && grant.role === role);
      return named.length > 0 ? { ended: withAllBelow(live, named) } : { refusals: ["NOT_FOUND"] };
    },

    revoke(live, { id }) {
      const named = live.filter((grant) => grant.id === id);
      return { ended: withAllBelow(live, named) };
    },

    time(live, _input, _user, at) {
      return { ended: live.filter(({ until }) => until === at) };
    },
  };

  return {
    inBreach,
    isTooWide,
    /** What must come of a command, or nothing if it is none that the clients race with. */
    rule(live, { command, input, user, at }) {
      const ruling = COMMANDS[command]?.(live, input, user, at);
      return ruling && { refusals: [], made: [], ended: [], ...ruling };
    },
  };
}
