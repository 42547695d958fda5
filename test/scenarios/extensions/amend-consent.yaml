name: An addition waits for consent, while what was agreed goes on
policy:
  permissions: { plan: {}, review: {}, sign: {}, file: {}, read: {}, pay: {} }
  roles:
    lead: { permissions: [plan, review, sign, file] }
    cashier: { permissions: [read, pay] }
    controller: {}
  users: { ana: { roles: [lead, cashier] }, ben: {}, cy: { roles: [controller] }, di: {} }
  delegationRules:
    agreed: { from: lead, acceptance: true, approver: controller, maxWidth: 2 }
    looking: { from: cashier, what: { permissions: [read] } }
    moving: { from: cashier, acceptance: true, modes: [TRANSFER] }
    paying: { from: cashier, approver: controller, what: { permissions: [pay] } }
start: 2030-01-07T09:00:00Z
steps:
  # What an approver may have read does not grow under them, and consent to less does not count for more.
  - { as: ana, delegate: { id: d0, to: [{ user: ben }], permissions: [plan] } }
  - { as: ben, accept: { id: d0 } }
  - as: ana
    amend: { id: d0, add: { permissions: [sign] } }
    expect: { changed: [], created: [{ id: d0/2, permissions: [{ id: sign }], acceptance: AWAITED }] }
  - { as: cy, approve: { id: d0 }, expect: { changed: [{ id: d0, state: ACTIVE }] } }
  - { allow: { ben: [plan] }, deny: { ben: [sign] } }
  - as: ana
    revoke: { id: d0 }

  - { as: ana, delegate: { id: d1, to: [{ user: ben }], permissions: [plan, file] } }
  - { as: ben, accept: { id: d1 } }
  - { as: cy, approve: { id: d1 } }
  - as: ana
    amend: { id: d1, to: [{ user: di }], add: { permissions: [review] } }
    dryRun: true
    expect:
      created: [{ id: d1/2, permissions: [{ id: file }, { id: plan }, { id: review }] }, { amends: d1 }]

  - as: ana
    amend: { id: d1, add: { permissions: [review] } }
    expect: { created: [{ state: PENDING, amends: d1 }], changed: [] }
  - { allow: { ben: [plan, file] }, deny: { ben: [review] } }
  - { as: cy, query: "{ inbox { nodes { ... on Delegation { amends } } } }", expect: { inbox: { nodes: [{ amends: d1 }] } } }
  - { as: ana, delegate: { to: [{ user: di }], permissions: [plan] }, dryRun: true }
  - { as: ben, accept: { id: d1 } }
  - { as: di, approve: { id: d1 }, refused: NOT_AUTHORIZED }
  - deny: { ben: [review] }
  - { as: cy, approve: { id: d1 }, expect: { changed: [{ id: d1 }], ended: [{ endReason: MERGED }] } }
  - allow: { ben: [plan, review] }

  # Saying no, or a revocation meanwhile, ends just the addition.
  - { as: ana, amend: { id: d1, add: { permissions: [sign] } } }
  - { as: ben, decline: { id: d1 }, expect: { ended: [{ amends: d1, endReason: DECLINED }] } }
  - { as: ana, amend: { id: d1, add: { permissions: [sign] } } }
  - { as: ana, revoke: { id: d1, only: { permissions: [file] } }, expect: { ended: [{ amends: d1 }] } }
  - { as: ben, accept: { id: d1 }, refused: INVALID }
  - { allow: { ben: [plan, review] }, deny: { ben: [sign, file] } }

  # What only a stricter rule allows is a delegation of its own, under that rule.
  - { as: ana, delegate: { id: d2, to: [{ user: di }], permissions: [read] } }
  - as: ana
    amend: { id: d2, add: { permissions: [pay] } }
    expect: { created: [{ id: d2/2, state: PENDING, rule: paying }] }
  - { allow: { di: [read] }, deny: { di: [pay] } }
  - { as: cy, approve: { id: d2 } }
  - allow: { di: [pay] }
  - { as: ana, revoke: { id: d2 } }
  - deny: { di: [read, pay] }

  # An offer that only its recipient has to answer grows in place. An addition was offered for the time that there was.
  - { as: ana, delegate: { id: d3, to: [{ user: di }], permissions: [read], mode: TRANSFER, validity: { for: P1D } } }
  - { as: ana, amend: { id: d3, add: { permissions: [pay] } }, expect: { created: [], changed: [{ id: d3 }] } }
  - { as: di, accept: { id: d3 } }
  - { as: ana, amend: { id: d3, add: { roles: [cashier] } } }
  - as: ana
    changeValidity: { id: d3, validity: { for: P2D } }
    expect: { changed: [{ id: d3 }], ended: [{ amends: d3, endReason: SOURCE_LOST }] }
