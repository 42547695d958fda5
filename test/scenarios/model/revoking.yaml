name: Subtraction, dominance and authority
start: 2030-01-07T09:00:00Z
policy:
  permissions: { read: {}, edit: { implies: [read] }, hire: {}, count: {}, pay: {}, door: {} }
  abilities: { settle: { permissions: [count, pay] } }
  roles:
    writer: { permissions: [edit] }
    porter: { permissions: [door] }
    boss: { juniors: [writer, porter], permissions: [hire], abilities: [settle] }
    guard: {}
    staff: {}
  users:
    ana: { roles: [boss] }
    bob: { roles: [boss] }
    wes: { roles: [writer] }
    sid: { roles: [guard] }
    ben: { roles: [staff] }
    cai: { roles: [staff] }
    dee: {}
  groups:
    inner: { users: [ben] }
    outer: { users: [cai], groups: [inner] }
    other: { users: [ben, dee] }
  delegationRules:
    lend: { from: boss, recipients: [USER, GROUP, ROLE], modes: [GRANT, RELAY], maxDepth: 3, blocks: true }
  adminRules:
    watch: { by: guard, can: [REVOKE_DELEGATION], over: { roles: [writer] } }
steps:
  - { as: ana, delegate: { id: a, to: [{ user: ben }], roles: [boss], furtherSteps: 1 } }
  - { as: ben, delegate: { id: a2, to: [{ user: cai }], roles: [porter] } }
  # A junior of a named role goes only by STRONG, with its seniors.
  - { as: ana, revoke: { id: a, only: { roles: [writer] } }, refused: NOT_HELD }
  - { as: ana, revoke: { id: a, only: { roles: [writer] }, dominance: STRONG }, dryRun: true, expect: { ended: [{ id: a, endReason: REVOKED }, { id: a2, endReason: SOURCE_LOST }] } }
  - { as: ana, revoke: { id: a2, only: { permissions: [hire] } }, refused: NOT_AUTHORIZED }
  - { as: ben, revoke: { id: a2, only: { permissions: [hire] } }, refused: NOT_HELD }
  - { as: ben, revoke: { id: a2, only: { permissions: [hire] }, resilience: NEGATIVE }, refused: NOT_HELD }
  - { as: ben, revoke: { id: a2, only: {} }, refused: INVALID }
  - { as: ben, revoke: { id: a2, only: { roles: [nope] } }, refused: NOT_FOUND }
  - { revoke: { id: user:ana/boss }, refused: INVALID }
  - { revoke: { id: nope }, refused: NOT_FOUND }
  # A part of an ability that comes through a role takes the ability with it.
  - { as: ana, revoke: { id: a, only: { permissions: [pay] } }, expect: { changed: [{ id: a, roles: [{ id: boss }] }], ended: [] } }
  - { allow: { ben: [hire] }, deny: { ben: [pay, count] } }
  - { as: ana, revoke: { id: a, only: { abilities: [settle] } }, refused: NOT_HELD }
  # The role still counts as carried for revoking, though it no longer passes.
  - { as: ana, revoke: { id: a, only: { roles: [boss] } }, expect: { ended: [{ id: a }, { id: a2 }] } }
  - { as: ana, revoke: { id: a }, refused: INVALID }

  - { as: ana, delegate: { id: b, to: [{ user: ben }], roles: [writer], abilities: [settle], permissions: [edit, hire] } }
  - { as: ana, revoke: { id: b, only: { permissions: [pay] } }, refused: ABILITY_INDIVISIBLE }
  - { as: ana, revoke: { id: b, only: { permissions: [pay, count], abilities: [settle] } }, dryRun: true, expect: { changed: [{ abilities: [] }] } }
  - { as: ana, revoke: { id: b, only: { roles: [writer] } }, dryRun: true, expect: { changed: [{ roles: [] }] } }
  - { as: ana, revoke: { id: b, only: { permissions: [edit] } }, expect: { changed: [{ permissions: [{ id: hire }] }], stillHeldVia: [] } }
  - { allow: { ben: [read, hire] }, deny: { ben: [edit] } }
  - { as: ana, revoke: { id: b } }

  # Who may revoke, by the rule's `revokers`.
  - { as: ana, delegate: { id: c1, to: [{ user: ben }], roles: [boss], furtherSteps: 1 } }
  - { as: ben, delegate: { id: c2, to: [{ user: cai }], roles: [writer], scope: eu } }
  - { as: ana, revoke: { id: c2 }, refused: NOT_AUTHORIZED }
  - { as: cai, revoke: { id: c2 }, refused: NOT_AUTHORIZED }
  - { as: sid, revoke: { id: c2 }, dryRun: true }
  - { as: sid, revoke: { id: c2, dependency: DEPENDENT }, refused: NOT_AUTHORIZED }
  - { as: sid, revoke: { id: c1 }, refused: NOT_AUTHORIZED }
  - { as: ben, revoke: { id: c2, dependency: INDEPENDENT }, dryRun: true }
  - applyPolicy: { document: { delegationRules: { lend: { from: boss, recipients: [USER, GROUP, ROLE], modes: [GRANT, RELAY], maxDepth: 3, blocks: true, revokers: HOLDERS } } } }
  - { as: ana, revoke: { id: c2 }, dryRun: true }
  - { as: wes, revoke: { id: c2 }, dryRun: true }
  - { as: wes, revoke: { id: c1 }, refused: NOT_AUTHORIZED }
  - assign: { to: { user: dee }, role: writer, scope: eu/berlin }
  - assign: { to: { user: dee }, role: writer, validity: { from: 2031-01-01T00:00:00Z } }
  - { as: dee, revoke: { id: c2 }, refused: NOT_AUTHORIZED }
  - assign: { to: { user: dee }, role: writer, scope: eu }
  - { as: dee, revoke: { id: c2 }, dryRun: true }
  - unassign: { from: { user: dee }, role: writer }
  - { as: ben, relinquish: { id: c1 }, expect: { ended: [{ id: c1, endReason: RELINQUISHED }, { id: c2, endReason: SOURCE_LOST }] } }
  - { as: ana, relinquish: { id: user:ana/boss }, refused: INVALID }

  # STRONG on a user: their other delegations in an overlapping scope lose the item, and groups lose the user.
  - { as: ana, delegate: { id: d1, to: [{ user: ben }], permissions: [edit], scope: eu } }
  - { as: bob, delegate: { id: d2, to: [{ user: ben }], roles: [boss] } }
  - { as: bob, delegate: { id: d3, to: [{ user: ben }], permissions: [edit], scope: us } }
  - { as: bob, delegate: { id: d4, to: [{ role: staff }], roles: [writer], scope: eu/berlin } }
  - { as: bob, delegate: { id: d5, to: [{ user: ben }], permissions: [read] } }
  - { as: ana, revoke: { id: d1 }, dryRun: true, expect: { stillHeldVia: [{ id: d2 }, { id: d4 }, { id: d5 }] } }
  - { as: ana, revoke: { id: d1, dominance: STRONG, dependency: DEPENDENT }, expect: { ended: [{ id: d1 }], changed: [{ id: d2 }, { id: d4 }] } }
  - { allow: { ben: [hire, read], cai: [edit] }, deny: { ben: [edit] }, resource: { id: eu/berlin } }
  - { allow: { ben: [edit] }, resource: { id: us } }
  - { as: bob, revoke: { id: d2, only: { permissions: [read] }, dominance: STRONG }, expect: { ended: [{ id: d3 }, { id: d5 }], changed: [{ id: d2 }] } }
  - { as: bob, revoke: { id: d2 } }
  - { as: bob, revoke: { id: d4 } }

  # STRONG on a group goes to the groups and users inside it.
  - { as: ana, delegate: { id: e1, to: [{ group: outer }], roles: [porter] } }
  - { as: ana, delegate: { id: e2, to: [{ group: inner }], roles: [porter, writer] } }
  - { as: ana, delegate: { id: e3, to: [{ user: cai }], roles: [boss] } }
  - { as: ana, delegate: { id: e4, to: [{ group: other }], roles: [porter] } }
  - { as: ana, delegate: { id: e5, to: [{ user: ben }], roles: [porter], mode: RELAY, furtherSteps: 1 } }
  - { as: ana, revoke: { id: e1 }, dryRun: true, expect: { ended: [{ id: e1 }] } }
  - { as: ana, revoke: { id: e1, users: [cai], dominance: STRONG }, dryRun: true, expect: { changed: [{ id: e1 }], ended: [{ id: e3 }] } }
  - { as: ana, revoke: { id: e2, only: { roles: [porter] }, dominance: STRONG }, dryRun: true, expect: { changed: [{ id: e1 }, { id: e2 }, { id: e4 }], ended: [{ id: e5 }] } }
  - as: ana
    revoke: { id: e1, users: [ben, cai], resilience: NEGATIVE, blockId: n }
    dryRun: true
    expect: { blocks: [{ id: n/1, holder: { id: ben } }, { id: n/2, holder: { id: cai } }], changed: [], ended: [] }
  - as: ana
    revoke: { id: e1, dominance: STRONG }
    expect: { ended: [{ id: e1 }, { id: e3 }, { id: e5 }], changed: [{ id: e2, roles: [{ id: writer }] }, { id: e4 }], stillHeldVia: [] }
  - { allow: { dee: [door], ben: [edit] }, deny: { ben: [door], cai: [door] } }
  - { as: ana, revoke: { id: e2 } }
  - { as: ana, revoke: { id: e4 } }

  # Nobody revokes LOCAL what reaches them, even by way of STRONG.
  - { as: ana, delegate: { id: f1, to: [{ user: ben }], roles: [porter] } }
  - addMember: { group: other, member: { user: bob } }
  - { as: ana, delegate: { id: f2, to: [{ group: other }], roles: [porter], furtherSteps: 1 } }
  - { as: bob, revoke: { id: f1, dominance: STRONG, propagation: LOCAL }, refused: NOT_AUTHORIZED }
  # Through STRONG and LOCAL, a member's own delegations move before he is excluded.
  - { as: ben, delegate: { id: f3, to: [{ user: cai }], roles: [porter] } }
  - { as: dee, delegate: { id: f4, to: [{ user: cai }], roles: [porter] } }
  - { as: ana, revoke: { id: f1, dominance: STRONG, propagation: LOCAL }, expect: { ended: [{ id: f1 }], changed: [{ id: f2 }, { id: f3, depth: 1 }] } }
