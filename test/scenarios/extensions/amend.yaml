name: A named set of rights grows, gains members, and is taken back whole
policy:
  permissions: { plan: {}, review: {}, budget: { requires: to.attrs.grade >= 5 }, hire: {}, pay: {} }
  roles: { lead: { permissions: [plan, review, budget, hire] }, cashier: { permissions: [pay] } }
  users:
    ana: { roles: [lead] }
    ben: { attrs: { grade: 6 } }
    cy: { attrs: { grade: 2 } }
    di: {}
    ed: { roles: [cashier] }
    flo: { roles: [lead] }
  delegationRules:
    tasks: { from: lead, except: [hire], maxDepth: 2, maxWidth: 3 }
  constraints:
    apart: { kind: SEPARATE_PERMISSIONS, permissions: [review, pay] }
start: 2030-01-07T09:00:00Z
steps:
  - as: ana
    delegate: { id: team, to: [{ user: ben }, { user: cy }], permissions: [plan], furtherSteps: 1, validity: { for: P7D } }
  - { as: ben, amend: { id: team, add: { permissions: [review] } }, refused: NOT_AUTHORIZED }
  - { as: ana, amend: { id: team }, refused: INVALID }
  - { as: ana, amend: { id: team, add: { permissions: [hire] } }, refused: NO_RULE }
  - { as: ana, amend: { id: team, add: { permissions: [pay] } }, refused: NOT_HELD }
  # One member falls short, so neither gets it.
  - { as: ana, amend: { id: team, add: { permissions: [budget] } }, refused: NOT_QUALIFIED }
  - deny: { ben: [budget] }
  - as: ana
    amend: { id: team, add: { permissions: [review] } }
    expect: { created: [], changed: [{ id: team/1, permissions: [{ id: plan }, { id: review }] }, { id: team/2 }] }
  - { as: ana, amend: { id: team, to: [{ user: ed }] }, refused: CONSTRAINT_VIOLATED }
  - as: ana
    amend: { id: team, to: [{ user: ben }, { user: di }] }
    expect: { created: [{ id: team/3, holder: { id: di }, furtherSteps: 1, until: 2030-01-14T09:00:00Z }] }
  - allow: { di: [plan, review] }
  - { as: ana, amend: { id: team, to: [{ user: flo }] }, refused: WIDTH_EXCEEDED }

  # What was taken from a tree and is given again reaches only its top.
  - { as: ben, delegate: { id: sub, to: [{ user: cy }], permissions: [plan, review] } }
  - { as: ana, revoke: { id: team, only: { permissions: [review] } } }
  - deny: { ben: [review], cy: [review], di: [review] }
  - { as: ana, amend: { id: team/1, add: { permissions: [review] } }, expect: { created: [] } }
  - { allow: { ben: [review] }, deny: { cy: [review] } }

  # An id that someone else chose is not of the family.
  - { as: flo, delegate: { id: team/4, to: [{ user: ed }], permissions: [plan] } }
  - { as: flo, revoke: { id: team }, refused: NOT_AUTHORIZED }
  - { as: ana, revoke: { id: team, only: { permissions: [budget] } }, refused: NOT_HELD }
  - { as: ana, revoke: { id: team, users: [di] }, expect: { ended: [{ id: team/3 }] } }
  - as: ana
    revoke: { id: team }
    expect: { ended: [{ id: sub, endReason: SOURCE_LOST }, { id: team/1, endReason: REVOKED }, { id: team/2 }] }
  - { as: ana, revoke: { id: team }, refused: INVALID }

  # A family can grow out of one delegation, which id/1 then names alone.
  - { as: ana, delegate: { id: one, to: [{ user: ben }], permissions: [plan] } }
  - { as: ana, amend: { id: one, to: [{ user: cy }] }, expect: { created: [{ id: one/2 }] } }
  - { as: ana, revoke: { id: one/1 }, dryRun: true, expect: { ended: [{ id: one }] } }
  - { as: ana, revoke: { id: one }, expect: { ended: [{ id: one }, { id: one/2 }] } }

  # What is added through one member is of the family too.
  - { as: ana, delegate: { id: two, to: [{ user: ben }, { user: cy }], permissions: [plan] } }
  - { as: ana, amend: { id: two/1, to: [{ user: di }] }, expect: { created: [{ id: two/3 }] } }
  - { as: ana, revoke: { id: two }, expect: { ended: [{ id: two/1 }, { id: two/2 }, { id: two/3 }] } }

  # Nobody gets out of a family by having used their number as the id of another.
  - { as: flo, delegate: { id: three/2, to: [{ user: ben }, { user: di }], permissions: [plan] } }
  - { as: ana, delegate: { id: three, to: [{ user: ben }, { user: cy }], permissions: [plan] } }
  - { as: ana, revoke: { id: three/2 }, dryRun: true, expect: { ended: [{ id: three/2 }] } }
  - { as: ana, revoke: { id: three }, expect: { ended: [{ id: three/1 }, { id: three/2 }] } }
  - { as: flo, revoke: { id: three/2 }, expect: { ended: [{ id: three/2/1 }, { id: three/2/2 }] } }
