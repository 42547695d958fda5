name: Activations, tickets and lapses
start: 2030-01-07T09:00:00Z
policy:
  permissions: { j: {}, p: {}, m: {}, n: {}, w: {} }
  roles:
    junior: { permissions: [j] }
    boss: { juniors: [junior], permissions: [p] }
    marker: { permissions: [m] }
    moderator: { permissions: [n] }
    watcher: { permissions: [w] }
  users: { ana: { roles: [boss] }, ben: {}, cai: {}, dee: {}, wes: { roles: [watcher] }, max: { roles: [marker, moderator] } }
  groups: { team: { users: [cai, dee] } }
  assignments:
    manual: { to: { user: wes }, role: boss, activation: REQUIRED }
  delegationRules:
    lend: { from: boss, modes: [GRANT, RELAY], recipients: [USER, GROUP], maxDepth: 2 }
    offer: { from: marker, acceptance: true }
steps:
  - { openSession: { id: s }, refused: true }
  - { as: ben, openSession: { id: b, for: P30D } }
  - { as: cai, openSession: { id: b }, refused: ALREADY_EXISTS }
  - { as: cai, openSession: { id: c, for: P30D } }
  - { as: wes, openSession: { id: w, for: PT2H } }
  - { as: ben, activate: { session: b, role: boss }, refused: NOT_HELD }
  - { as: ben, activate: { session: b }, refused: INVALID }
  - { as: ben, activate: { session: b, role: nope }, refused: NOT_FOUND }
  - { as: ben, activate: { session: b, grant: user:ana/boss }, refused: NOT_HELD }
  - { as: ben, activate: { session: w, role: boss }, refused: true }
  - { as: ben, closeSession: { id: w }, refused: true }
  - { as: ben, deactivate: { session: b, role: boss } }

  # Activating a junior gives just that. What comes from a manual root is manual too.
  - { as: wes, activate: { session: w, role: junior } }
  - { allow: { wes: [j, w] }, deny: { wes: [p] } }
  - { allow: { wes: [j] }, deny: { wes: [w] }, session: w }
  - { as: wes, deactivate: { session: w, role: boss } }
  - allow: { wes: [j] }
  - { deny: { wes: [j] }, at: 2030-01-07T11:00:00Z }
  - { as: wes, delegate: { id: a1, to: [{ user: ben }], roles: [boss] } }
  - { check: { user: ben, permission: p }, expect: { misses: [{ reason: NEEDS_ACTIVATION }] } }
  - { as: ben, activate: { session: b, role: boss } }
  - allow: { ben: [p, j] }
  # It lapses when the grant no longer carries the role.
  - { as: wes, revoke: { id: a1, only: { permissions: [p] } } }
  - deny: { ben: [j] }
  - { as: wes, revoke: { id: a1 } }
  - { as: ben, activate: { session: b, grant: a1 }, refused: NOT_IN_FORCE }

  - { as: ana, delegate: { id: relay, to: [{ user: ben }], roles: [boss], mode: RELAY, furtherSteps: 1 } }
  - { as: ben, activate: { session: b, grant: relay }, refused: NOT_HELD }
  - { as: ben, activate: { session: b, role: boss }, refused: NOT_HELD }
  - { as: ana, revoke: { id: relay } }
  - { as: max, delegate: { id: offer, to: [{ user: ben }], roles: [marker] } }
  - { as: ben, activate: { session: b, role: marker }, refused: NOT_IN_FORCE }
  - { as: ben, decline: { id: offer } }

  # Tickets are the last resort, and only one is spent.
  - { as: ana, delegate: { to: [{ user: ben }], roles: [boss], furtherSteps: 1, ticket: { maxActivations: 1 } }, refused: INVALID }
  - { as: ana, delegate: { id: t1, to: [{ user: ben }], roles: [boss], ticket: { maxActivations: 1 } } }
  - { as: ana, delegate: { id: t2, to: [{ user: ben }], roles: [boss], ticket: { maxActivations: 1 } } }
  - { as: ana, delegate: { id: free, to: [{ user: ben }], roles: [boss] } }
  - { as: ben, activate: { session: b, role: boss } }
  - { as: ana, revoke: { id: free } }
  - deny: { ben: [p] }
  - { as: ben, activate: { session: b, role: boss } }
  - { as: ben, activate: { session: b, role: boss } }
  - { check: { user: ben, permission: p }, expect: { via: { id: t1 } } }
  - { as: ben, deactivate: { session: b, role: boss } }
  - { as: ben, activate: { session: b, role: boss } }
  - { check: { user: ben, permission: p }, expect: { via: { id: t2 } } }
  - { as: ben, deactivate: { session: b, grant: t2 } }
  - { as: ben, activate: { session: b, role: boss }, refused: ACTIVATIONS_USED_UP }
  - { as: ana, revoke: { id: t1, dominance: STRONG } }

  # Dependencies. Once one fails, the activation does not come back by itself.
  - as: ana
    delegate: { id: t3, to: [{ user: ben }], roles: [boss], ticket: { whileActive: [{ user: wes, role: watcher }], whileInactive: [{ user: cai, role: junior }] } }
  - { as: ben, activate: { session: b, grant: t3 }, refused: DEPENDENCY_UNMET }
  - { as: wes, activate: { session: w, role: watcher } }
  - { as: ben, activate: { session: b, grant: t3 } }
  - { allow: { ben: [p] }, at: 2030-01-07T10:59:00Z }
  - { deny: { ben: [p] }, at: 2030-01-07T11:00:00Z }
  - { as: ana, delegate: { id: group, to: [{ group: team }], roles: [boss] } }
  - { as: cai, activate: { session: c, role: boss } }
  - deny: { ben: [p] }
  - { as: cai, deactivate: { session: c, role: boss } }
  - deny: { ben: [p] }
  # Leaving the group ends an activation for good.
  - { as: cai, activate: { session: c, grant: group } }
  - removeMember: { group: team, member: { user: cai } }
  - addMember: { group: team, member: { user: cai } }
  - { deny: { cai: [p] }, session: c }
  - { as: ana, revoke: { id: t3 } }

  # A window higher up the path closes an activation, and a ticket may count by window.
  - as: ana
    delegate: { id: hours, to: [{ user: dee }], roles: [boss], furtherSteps: 1, validity: { recurrence: { start: "2030-01-01T09:00", rrule: FREQ=DAILY, end: "17:00", timeZone: UTC } } }
  - as: dee
    delegate:
      id: t4
      source: hours
      to: [{ user: ben }]
      roles: [boss]
      ticket: { maxActivations: 1, per: WINDOW }
      validity: { recurrence: { start: "2030-01-01T00:00", rrule: FREQ=DAILY, duration: P1D, timeZone: UTC } }
  - { as: ben, activate: { session: b, grant: t4 } }
  - { as: ben, deactivate: { session: b, grant: t4 } }
  - { as: ben, activate: { session: b, grant: t4 }, refused: ACTIVATIONS_USED_UP }
  - clock: 2030-01-07T18:00:00Z
  - { as: ben, activate: { session: b, grant: t4 }, refused: NOT_IN_FORCE }
  - { as: wes, activate: { session: w, role: watcher }, refused: NOT_FOUND }
  - { as: wes, openSession: { id: w }, refused: ALREADY_EXISTS }
  - clock: 2030-01-08T09:00:00Z
  - { as: ben, activate: { session: b, grant: t4 } }
  - allow: { ben: [p] }
  - clock: 2030-01-09T10:00:00Z
  - deny: { ben: [p] }

  # A new constraint makes the newer activation lapse, over all of a user's sessions.
  - { as: max, openSession: { id: m1 } }
  - { as: max, openSession: { id: m2 } }
  - { as: max, activate: { session: m2, role: moderator } }
  - { as: max, activate: { session: m1, role: marker } }
  - applyPolicy: { document: { constraints: { hat: { kind: SEPARATE_ACTIVE_ROLES, roles: [marker, moderator] } } } }
  - { allow: { max: [n] }, deny: { max: [m] } }
  - { as: max, activate: { session: m1, role: marker }, refused: CONSTRAINT_VIOLATED }
  - { as: max, closeSession: { id: m2 } }
  - { as: max, closeSession: { id: m2 }, refused: NOT_FOUND }
  # One of the two, left alone, needs no activation.
  - deny: { max: [m, n] }
  - unassign: { from: { user: max }, role: moderator }
  - allow: { max: [m] }
