name: Consent, transfers and handovers
start: 2030-01-07T09:00:00Z
policy:
  permissions: { p: {}, q: {}, s: {}, t: {} }
  roles:
    lead: { permissions: [p, q] }
    signer: { permissions: [s] }
    tiller: { permissions: [t] }
    board: {}
    chair: { juniors: [board] }
    root: { permissions: [locum:admin] }
    clerk: {}
  users:
    ana: { roles: [signer, board] }
    bea: { roles: [chair] }
    ben: { roles: [board] }
    cai: {}
    dee: {}
    eli: {}
    roo: { roles: [root] }
    sam: { roles: [clerk, board] }
  groups: { team: { users: [cai, dee], roles: [tiller] }, all: { users: [ana, ben, cai, dee, eli] } }
  assignments:
    lead:
      to: { user: ana }
      role: lead
      scope: eu
      mobile: false
      when: context.ok == true
      validity: { until: 2030-06-01T00:00:00Z }
  delegationRules:
    sign: { from: signer, acceptance: true, approver: board, maxDepth: 2, maxWidth: 2, recipients: [USER] }
    boarding: { from: board }
    till: { from: tiller, modes: [TRANSFER, HANDOVER, GRANT] }
    lend: { from: lead, modes: [GRANT, TRANSFER, HANDOVER], recipients: [USER, GROUP], maxDepth: 3 }
  adminRules:
    office: { by: clerk, can: [DELEGATE_FOR], over: { roles: [signer, lead] } }
steps:
  # Both consents are needed, in any order, each once.
  - { as: sam, delegate: { id: a, onBehalfOf: ana, to: [{ user: ben }], roles: [signer], furtherSteps: 1 } }
  - { check: { user: ben, permission: s }, expect: { misses: [{ reason: PENDING }] } }
  - { as: ben, delegate: { to: [{ user: cai }], roles: [signer] }, refused: NOT_HELD }
  - { as: ana, approve: { id: a }, refused: NOT_AUTHORIZED }
  - { as: ben, approve: { id: a }, refused: NOT_AUTHORIZED }
  - { as: sam, approve: { id: a }, refused: NOT_AUTHORIZED }
  - { as: cai, accept: { id: a }, refused: NOT_AUTHORIZED }
  - { as: cai, decline: { id: a }, refused: NOT_AUTHORIZED }
  - { as: bea, delegate: { id: seat, to: [{ user: eli }], roles: [board] } }
  - { as: eli, approve: { id: a }, refused: NOT_AUTHORIZED }
  - { as: bea, decline: { id: a }, dryRun: true, expect: { ended: [{ id: a, endReason: DECLINED }] } }
  - { as: roo, approve: { id: a }, dryRun: true }
  - { approve: { id: a }, dryRun: true }
  - { as: bea, approve: { id: a }, expect: { changed: [{ id: a, state: PENDING }] } }
  - { as: bea, approve: { id: a }, refused: INVALID }
  # It waits for what was asked when it was made.
  - applyPolicy: { document: { delegationRules: { sign: { from: signer, maxDepth: 2 } } } }
  - deny: { ben: [s] }
  - { as: ben, accept: { id: a }, expect: { changed: [{ state: ACTIVE }] } }
  - { as: ben, accept: { id: a }, refused: INVALID }
  - { as: ben, decline: { id: a }, refused: INVALID }
  # A rule that starts to ask for consent ends nothing.
  - applyPolicy: { document: { delegationRules: { sign: { from: signer, maxDepth: 2, approver: chair } } } }
    expect: { ended: [] }
  - allow: { ben: [s] }

  # A member transfers out of a group's assignment for himself alone, and cannot hand it over.
  - { as: cai, delegate: { to: [{ user: eli }], roles: [tiller], mode: HANDOVER }, refused: true }
  - { as: cai, delegate: { id: t1, to: [{ user: eli }], roles: [tiller], mode: TRANSFER, validity: { from: 2030-01-08T00:00:00Z, for: P1D } } }
  - allow: { cai: [t] }
  - { allow: { dee: [t], eli: [t] }, deny: { cai: [t] }, at: 2030-01-08T00:00:00Z }
  - { as: cai, delegate: { to: [{ user: ben }], roles: [tiller] }, refused: ALREADY_TRANSFERRED }
  - { as: cai, delegate: { to: [{ user: ben }], roles: [tiller], validity: { until: 2030-01-08T00:00:00Z } }, dryRun: true }
  - { as: dee, delegate: { to: [{ user: ben }], roles: [tiller] }, dryRun: true }
  - { as: cai, delegate: { to: [{ user: ben }, { user: ana }], roles: [tiller], mode: TRANSFER, validity: { for: PT1H } }, refused: ALREADY_TRANSFERRED }
  - { as: cai, changeValidity: { id: t1, validity: { for: P3D } } }

  # A handover takes no limits and names just the role.
  - { as: ana, delegate: { to: [{ user: ben }], roles: [lead], mode: HANDOVER, scope: eu/x }, refused: INVALID }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [lead], mode: HANDOVER, except: [p] }, refused: INVALID }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [lead], mode: HANDOVER, furtherSteps: 1 }, refused: INVALID }
  - { as: ana, delegate: { to: [{ user: ben }], permissions: [p], mode: HANDOVER }, refused: INVALID }
  - { as: ana, delegate: { to: [{ group: team }], roles: [lead], mode: HANDOVER }, refused: true }
  - { as: ana, delegate: { to: [{ user: ben }, { user: cai }], roles: [lead], mode: HANDOVER }, refused: INVALID }
  - { as: sam, delegate: { onBehalfOf: ana, to: [{ user: ben }], roles: [lead], mode: HANDOVER }, refused: NOT_AUTHORIZED }

  - { as: ana, delegate: { id: d1, to: [{ user: cai }], roles: [lead], furtherSteps: 2, when: "'ana' in actors && delegator.id == 'ben' && principal.id == 'ben'" } }
  - { as: cai, delegate: { id: d2, to: [{ user: ben }], roles: [lead], furtherSteps: 1 } }
  - { as: ben, delegate: { id: d3, to: [{ user: eli }], roles: [lead] } }
  - { as: ana, delegate: { id: d4, to: [{ group: all }], permissions: [p], furtherSteps: 1 } }
  - { as: ben, delegate: { id: d5, source: d4, to: [{ user: sam }], permissions: [p] } }
  - { as: ana, delegate: { id: h, to: [{ user: ben }], roles: [lead], mode: HANDOVER } }
  - { as: ana, changeValidity: { id: h, validity: { for: P1D } }, refused: INVALID }
  - { as: ana, revoke: { id: h, only: { permissions: [p] } }, dryRun: true, expect: { ended: [{ id: h, endReason: REVOKED }] } }
  - { as: ana, delegate: { id: d6, to: [{ user: dee }], permissions: [q], mode: TRANSFER } }
  - { as: ana, delegate: { to: [{ user: eli }], roles: [lead], mode: HANDOVER }, refused: ALREADY_TRANSFERRED }
  - updateUser: { id: ana, disabled: true }
  - { as: ben, accept: { id: h }, refused: NOT_AUTHORIZED }
  - updateUser: { id: ana, disabled: false }
  - as: ben
    accept: { id: h }
    expect:
      created: []
      ended: [{ id: d2, endReason: SOURCE_LOST }, { id: d3, endReason: SOURCE_LOST }, { id: d5, endReason: SOURCE_LOST }, { id: lead, endReason: HANDED_OVER }]
      changed:
        - { id: d1, delegator: { id: ben }, source: { id: h } }
        - { id: d4 }
        - { id: d6, mode: TRANSFER }
        - { id: h, scope: eu, mobile: false, when: context.ok == true, periods: [{ until: 2030-06-01T00:00:00Z }] }
  - { allow: { ben: [p], cai: [q], dee: [q] }, deny: { ana: [p], ben: [q] }, resource: { id: eu }, context: { ok: true } }
  # Ana has no more say. A new delegation does not count her among its actors, and may go to her.
  - { as: ana, revoke: { id: d1 }, refused: NOT_AUTHORIZED }
  - { as: ben, delegate: { id: d7, to: [{ user: sam }, { user: ana }], permissions: [p], when: "subject.id == 'ana' || !('ana' in actors)" } }
  - { allow: { sam: [p], ana: [p] }, resource: { id: eu }, context: { ok: true } }
  # The request repeated shows the assignment, and a deploy does not give Ana hers back.
  - { as: ana, delegate: { id: h, to: [{ user: ben }], roles: [lead], mode: HANDOVER }, expect: { created: [{ id: h, depth: 0 }] } }
  - applyPolicy: { document: { assignments: { lead: { to: { user: ana }, role: lead } } } }
    expect: { created: [], ended: [] }
  - applyPolicy: { document: { assignments: { lead: { to: { user: eli }, role: lead } } } }
    expect: { created: [{ id: lead~2 }], ended: [] }
  # A rule that excepts a part of the role refuses to hand it over.
  - applyPolicy: { document: { delegationRules: { lend: { from: lead, modes: [HANDOVER], except: [q] } } } }
  - { as: eli, delegate: { to: [{ user: sam }], roles: [lead], mode: HANDOVER }, refused: NO_RULE }
  - applyPolicy: { document: { delegationRules: { lend: { from: lead, modes: [HANDOVER], maxDuration: P30D } } } }
  - { as: eli, delegate: { to: [{ user: sam }], roles: [lead], mode: HANDOVER }, refused: DURATION_EXCEEDED }
