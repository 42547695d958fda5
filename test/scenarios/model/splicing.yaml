name: What a spliced delegation keeps
start: 2030-01-07T09:00:00Z
policy:
  permissions: { p: {}, q: {}, j: {}, extra: {} }
  roles:
    junior: { permissions: [j] }
    boss: { juniors: [junior], permissions: [p, q] }
    vetted: {}
    clerk: {}
  users:
    ana: { roles: [boss] }
    ben: { roles: [vetted] }
    cai: { roles: [vetted] }
    dee: { roles: [vetted] }
    eli: {}
    sam: { roles: [clerk, vetted] }
  groups: { team: { users: [ben, cai, dee, sam] } }
  delegationRules:
    lend: { from: boss, recipients: [USER, GROUP], modes: [GRANT, TRANSFER, RELAY], maxDepth: 5, revokers: UPSTREAM, blocks: true }
  adminRules:
    office: { by: clerk, can: [DELEGATE_FOR], over: { domain: boss } }
steps:
  # The removed link's exception, condition, recurrence and `onwardTo` stay; so do the child's own steps.
  - as: ana
    delegate:
      id: a1
      to: [{ user: ben }]
      roles: [boss]
      except: [q]
      furtherSteps: 3
      when: context.ok == true && delegator.id == 'ana'
      onwardTo: { allOf: [vetted] }
      validity: { recurrence: { start: "2030-01-01T09:00", rrule: FREQ=DAILY, duration: PT1H, timeZone: UTC } }
  - { as: ben, delegate: { id: a2, to: [{ user: cai }], roles: [junior], furtherSteps: 1 } }
  - { as: ana, revoke: { id: a1, propagation: LOCAL }, expect: { changed: [{ id: a2, furtherSteps: 1, createdBy: { id: ben }, source: { id: user:ana/boss } }] } }
  - grantPermission: { role: junior, permission: q }
  - { allow: { cai: [j] }, deny: { cai: [q] }, context: { ok: true } }
  - deny: { cai: [j] }
  - { check: { user: cai, permission: j, context: { ok: true }, at: 2030-01-07T10:00:00Z }, expect: { misses: [{ reason: OUTSIDE_VALIDITY }] } }
  - revokePermission: { role: junior, permission: q }
  - { as: cai, delegate: { to: [{ user: eli }], roles: [junior] }, refused: PREREQUISITE_UNMET }
  # Ben is no longer upstream: he has no say, and may be a recipient.
  - { as: ben, revoke: { id: a2 }, refused: NOT_AUTHORIZED }
  - { as: cai, delegate: { to: [{ user: ben }], roles: [junior] }, dryRun: true }
  - { deny: { cai: [j] }, context: { ok: true }, onBehalfOf: ben }
  - { unassign: { from: { user: cai }, role: vetted }, dryRun: true, expect: { ended: [{ id: a2, endReason: UNQUALIFIED }, {}] } }
  - { as: ana, revoke: { id: a2, dependency: DEPENDENT } }

  # The removed link's content still bounds the child when the catalogue moves.
  - { as: ana, delegate: { id: b1, to: [{ user: ben }], roles: [junior], furtherSteps: 1 } }
  - { as: ben, delegate: { id: b2, to: [{ user: cai }], permissions: [j] } }
  - { as: ana, revoke: { id: b1, propagation: LOCAL } }
  - grantPermission: { role: boss, permission: j }
  - { revokePermission: { role: junior, permission: j }, dryRun: true, expect: { ended: [{ id: b2, endReason: SOURCE_LOST }] } }
  - revokePermission: { role: boss, permission: j }
  - { as: ana, revoke: { id: b2 } }

  # A part taken LOCAL moves every child, which keeps that part.
  - { as: ana, delegate: { id: c1, to: [{ user: ben }], roles: [boss], furtherSteps: 1 } }
  - { as: ben, delegate: { id: c2, to: [{ user: cai }], roles: [boss] } }
  - { as: ben, delegate: { id: c3, to: [{ user: dee }], permissions: [q] } }
  - as: ana
    revoke: { id: c1, only: { permissions: [p] }, propagation: LOCAL }
    expect: { changed: [{ id: c1 }, { id: c2, depth: 1 }, { id: c3, depth: 1 }], ended: [] }
  - { as: ana, revoke: { id: c1 }, expect: { ended: [{ id: c1 }] } }
  - allow: { cai: [p, q], dee: [q] }
  - { as: ana, revoke: { id: c2 } }
  - { as: ana, revoke: { id: c3 } }

  # With `users`, only what they made moves. Ben does not come back through a group further down.
  - { as: ana, delegate: { id: d1, to: [{ group: team }], permissions: [p], furtherSteps: 2 } }
  - { as: ben, delegate: { id: d2, to: [{ user: eli }], permissions: [p], furtherSteps: 1 } }
  - { as: cai, delegate: { id: d3, to: [{ user: eli }], permissions: [p] } }
  - { as: eli, delegate: { id: d4, to: [{ group: team }], permissions: [p] } }
  - as: ana
    revoke: { id: d1, users: [ben], propagation: LOCAL }
    expect: { changed: [{ id: d1 }, { id: d2, depth: 1 }, { id: d4, depth: 2 }], ended: [], stillHeldVia: [] }
  - deny: { ben: [p] }
  - { as: ana, revoke: { id: d1 }, expect: { ended: [{ id: d1 }, { id: d3 }] } }
  - { as: ana, revoke: { id: d2 } }

  # A TRANSFER below a TRANSFER stays one, and keeps only its own content from Ana.
  - { as: ana, delegate: { id: e1, to: [{ user: ben }], roles: [boss], mode: TRANSFER, furtherSteps: 1 } }
  - { as: ben, delegate: { id: e2, to: [{ user: cai }], permissions: [p], mode: TRANSFER } }
  - { as: ana, revoke: { id: e1, propagation: LOCAL }, expect: { changed: [{ id: e2, mode: TRANSFER }] } }
  - { allow: { ana: [q], cai: [p] }, deny: { ana: [p] } }
  - { as: ana, revoke: { id: e2 } }

  # Whoever sent the removed link for Ana stays upstream below it.
  - { as: sam, delegate: { id: f1, onBehalfOf: ana, to: [{ user: ben }], permissions: [p], furtherSteps: 2 } }
  - { as: ben, delegate: { id: f2, to: [{ user: cai }], permissions: [p], furtherSteps: 1, when: "'sam' in actors && 'ben' in actors" } }
  - { as: ana, revoke: { id: f1, propagation: LOCAL } }
  - { as: cai, delegate: { to: [{ user: sam }], permissions: [p] }, refused: CYCLE }
  - { as: cai, delegate: { id: f3, to: [{ group: team }], permissions: [p] } }
  - { allow: { cai: [p], dee: [p] }, deny: { sam: [p] } }
  - { as: ana, revoke: { id: f2 } }

  # Shrinking a path takes out every link between, and needs only a place upstream.
  - { as: ana, delegate: { id: g1, to: [{ user: ben }], permissions: [p], furtherSteps: 4, mode: RELAY } }
  - { as: ben, delegate: { id: g2, to: [{ user: cai }], permissions: [p], furtherSteps: 3, when: "delegator.id == 'ben'" } }
  - { as: cai, delegate: { id: g3, to: [{ user: dee }], permissions: [p], furtherSteps: 2, when: "delegator.id == 'cai' && context.ok" } }
  - { as: dee, delegate: { id: g4, to: [{ user: eli }], permissions: [p] } }
  - { as: ben, delegate: { id: g5, to: [{ user: sam }], permissions: [p] } }
  - { as: sam, shrinkPath: { id: g4 }, refused: NOT_AUTHORIZED }
  - { as: eli, shrinkPath: { id: g4 }, refused: NOT_AUTHORIZED }
  - { as: dee, shrinkPath: { id: g4 }, expect: { ended: [], changed: [] } }
  - { as: ben, shrinkPath: { id: g4 }, dryRun: true, expect: { ended: [{ id: g2 }, { id: g3 }], changed: [{ id: g4, depth: 2, delegator: { id: ben } }] } }
  - as: ana
    shrinkPath: { id: g4 }
    expect: { ended: [{ id: g1, endReason: REVOKED }, { id: g2, endReason: REVOKED }, { id: g3, endReason: REVOKED }], changed: [{ id: g4, depth: 1 }, { id: g5, depth: 1 }] }
  - { allow: { eli: [p], sam: [p] }, context: { ok: true } }
  - deny: { eli: [p] }
  - { as: ana, revoke: { id: g4 } }
  - { as: ana, revoke: { id: g5 } }

  # Each link between ends as REVOKED even when one of them cannot be moved.
  - { as: ana, delegate: { id: h1, to: [{ user: ben }], permissions: [p], furtherSteps: 2 } }
  - { as: ben, delegate: { id: h2, to: [{ user: cai }], permissions: [p], furtherSteps: 1 } }
  - { as: cai, delegate: { id: h3, to: [{ user: dee }], permissions: [p] } }
  - updateUser: { id: ben, disabled: true }
  - { as: ana, shrinkPath: { id: h3 }, dryRun: true, expect: { ended: [{ id: h1, endReason: REVOKED }, { id: h2, endReason: REVOKED }, { id: h3, endReason: SOURCE_LOST }] } }
  - updateUser: { id: ben, disabled: false }
  # A LOCAL block holds nothing back. A GLOBAL one does, on a group too, but not in another scope.
  - suspend: { id: local, holder: { user: ben }, items: { permissions: [p] }, propagation: LOCAL }
  - { as: ana, revoke: { id: h1, propagation: LOCAL }, dryRun: true, expect: { changed: [{ id: h2 }] } }
  - liftBlock: { id: local }
  - suspend: { id: global, holder: { group: team }, items: { roles: [boss] }, scope: eu }
  - { as: ana, revoke: { id: h1, propagation: LOCAL }, dryRun: true, expect: { changed: [] } }
  - liftBlock: { id: global }
  - { as: ana, revoke: { id: h1 } }

  # A moved delegation takes no place in the new delegator's width, and keeps its old rule's condition.
  - applyPolicy:
      document:
        delegationRules:
          lend: { from: boss, maxDepth: 2, maxWidth: 1, when: context.ok == true, what: { roles: [boss] }, onLapse: LOCAL, to: { allOf: [vetted] } }
          small: { from: junior, maxDepth: 2 }
  - { as: ana, delegate: { id: i1, to: [{ user: ben }], roles: [boss], furtherSteps: 1 } }
  - { as: ben, delegate: { id: i2, to: [{ user: eli }], roles: [junior] } }
  - unassign: { from: { user: ben }, role: vetted }
    expect: { ended: [{ id: i1, endReason: UNQUALIFIED }, { id: user:ben/vetted }], changed: [{ id: i2, depth: 1 }] }
  - deny: { eli: [j] }
  - { allow: { eli: [j] }, context: { ok: true } }
  - { as: ana, delegate: { id: i3, to: [{ user: cai }], roles: [boss], furtherSteps: 1 } }
  - { as: cai, delegate: { id: i4, to: [{ user: dee }], roles: [boss] } }
  - { as: ana, revoke: { id: i3, propagation: LOCAL } }
  - { as: ana, delegate: { id: i5, to: [{ user: cai }], roles: [boss] } }
