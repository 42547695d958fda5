name: Who a delegation to a group or role reaches
start: 2030-01-07T09:00:00Z
policy:
  permissions: { p: {}, hard: { requires: to.attrs.grade >= 5 }, long: { requiresIfPermanent: to.attrs.grade >= 5 }, n: {} }
  roles:
    boss: { permissions: [p, hard, long] }
    nurse: { permissions: [n] }
    matron: { juniors: [nurse] }
    rival: {}
  users:
    ana: { roles: [boss] }
    ben: { roles: [nurse], attrs: { grade: 5 } }
    cai: { roles: [matron], attrs: { grade: 5 } }
    dee: { attrs: { grade: 5 } }
    eli: { attrs: { grade: 1 } }
    fay: { attrs: { grade: 5 } }
    gil: { attrs: { grade: 5 } }
  groups:
    inner: { users: [fay] }
    ward: { groups: [inner], roles: [nurse] }
    team: { users: [ana, ben, dee] }
    nobody: {}
  assignments:
    eli-nurse: { to: { user: eli }, role: nurse }
    gil-later: { to: { user: gil }, role: nurse, validity: { from: 2030-01-08T00:00:00Z, until: 2030-01-09T00:00:00Z } }
  delegationRules:
    lend: { from: boss, recipients: [USER, GROUP, ROLE], maxDepth: 3, to: { noneOf: [rival] } }
    nursing: { from: nurse }
steps:
  # Exactly that role: no seniors, no borrowers, and nobody whose assignment has yet to begin.
  - { as: ben, delegate: { id: borrowed, to: [{ user: dee }], roles: [nurse] } }
  - { as: ana, delegate: { id: nurses, to: [{ role: nurse }], permissions: [p], furtherSteps: 1 } }
  - { query: '{ whoCan(permission: "p") { nodes { id } } }', expect: { whoCan: { nodes: [{ id: ana }, { id: ben }, { id: eli }, { id: fay }] } } }
  - { check: { user: gil, permission: p }, expect: { allowed: false, misses: [] } }
  - { allow: { gil: [p] }, at: 2030-01-08T00:00:00Z }
  - { deny: { gil: [p] }, at: 2030-01-09T00:00:00Z }
  # A member's own delegation lasts while the source reaches them.
  - { as: fay, delegate: { id: fays, to: [{ user: cai }], permissions: [p] } }
  - { removeMember: { group: ward, member: { group: inner } }, expect: { ended: [{ id: fays, endReason: SOURCE_LOST }], changed: [] } }
  - addMember: { group: ward, member: { group: inner } }
  - { allow: { fay: [p] }, deny: { cai: [p] } }
  - clock: 2030-01-08T00:00:00Z
  - { as: gil, delegate: { id: gils, to: [{ user: cai }], permissions: [p] } }
  - { check: { user: cai, permission: p, at: 2030-01-09T00:00:00Z }, expect: { allowed: false, misses: [] } }
  - clock: 2030-01-09T00:00:00Z
  - { query: '{ grant(id: "gils") { endReason } }', expect: { grant: { endReason: SOURCE_LOST } } }
  # Requirements are read afresh. An assignment that has not begun already fails `noneOf`.
  - { as: ben, delegate: { id: bens, to: [{ user: cai }], permissions: [p] } }
  - assign: { to: { user: ben }, role: rival, validity: { from: 2031-01-01T00:00:00Z } }
    expect: { ended: [{ id: bens, endReason: SOURCE_LOST }], changed: [] }
  - deny: { ben: [p] }
  - unassign: { from: { user: ben }, role: rival }
  - allow: { ben: [p] }
  # One member is taken out by name, for good.
  - { as: ben, delegate: { id: bens2, to: [{ user: cai }], permissions: [p] } }
  - { as: ana, revoke: { id: nurses, users: [ben], only: { permissions: [p] } }, refused: INVALID }
  - { as: ben, revoke: { id: bens2, users: [cai] }, refused: INVALID }
  - { as: ana, revoke: { id: nurses, users: [ben] }, expect: { changed: [{ id: nurses }], ended: [{ id: bens2, endReason: SOURCE_LOST }] } }
  - { as: ben, relinquish: { id: nurses }, refused: NOT_AUTHORIZED }
  - { allow: { fay: [p] }, deny: { ben: [p] } }
  - { as: ana, revoke: { id: nurses } }

  # Every present member of a group must qualify, but for those upstream. Later ones are just not reached.
  - { as: ana, delegate: { id: t, to: [{ group: team }], permissions: [p, hard] } }
  - { addMember: { group: team, member: { user: eli } }, expect: { ended: [], changed: [] } }
  - { allow: { dee: [hard] }, deny: { eli: [p] } }
  - { as: ana, delegate: { to: [{ group: team }], permissions: [p, hard] }, refused: NOT_QUALIFIED }
  - { as: ana, delegate: { to: [{ group: nobody }], permissions: [hard] }, dryRun: true }
  - { query: '{ user(id: "eli") { grants { nodes { id } } } }', expect: { user: { grants: { nodes: [{ id: eli-nurse }] } } } }
  - updateUser: { id: eli, attrs: { grade: 5 } }
  - allow: { eli: [p] }
  - updateUser: { id: eli, attrs: { grade: 1 } }
  # Narrowed by a role edit, it does not newly reach Eli.
  - { revokePermission: { role: boss, permission: hard }, expect: { changed: [{ id: t }], ended: [] } }
  - { allow: { dee: [p] }, deny: { eli: [p] } }
  - grantPermission: { role: boss, permission: hard }
  - { as: ana, revoke: { id: t } }

  # Nor when it is narrowed in time, or from above.
  - { as: ana, delegate: { id: top, to: [{ user: dee }], roles: [boss], furtherSteps: 1 } }
  - { as: dee, delegate: { id: l, to: [{ role: nurse }], permissions: [long] } }
  - { as: dee, delegate: { id: h, to: [{ role: nurse }], permissions: [p, hard] } }
  - { as: ana, changeValidity: { id: top, validity: { for: P10D } } }
  - { as: ana, revoke: { id: top, only: { permissions: [hard] } }, expect: { changed: [{ id: h }, { id: top }] } }
  - { allow: { ben: [long, p] }, deny: { eli: [long, p] } }
  - { as: ana, revoke: { id: top } }

  # Nor under another rule. But the same rule made laxer lets people in.
  - assign: { id: eli-rival, to: { user: eli }, role: rival }
  - { as: ana, delegate: { id: u, to: [{ role: nurse }], permissions: [p] } }
  - applyPolicy: { document: { delegationRules: { lend: { from: boss, recipients: [ROLE] } } } }
    dryRun: true
    expect: { changed: [], ended: [] }
  - applyPolicy: { document: { delegationRules: { lend: null, lax: { from: boss, recipients: [ROLE] } } } }
    expect: { changed: [{ id: u }], ended: [] }
  - { allow: { ben: [p] }, deny: { eli: [p] } }

  # A holder that is removed ends its grants.
  - applyPolicy: { document: { users: { eli: null } } }
    expect: { ended: [{ id: eli-nurse, endReason: HOLDER_REMOVED }, { id: eli-rival, endReason: HOLDER_REMOVED }] }
