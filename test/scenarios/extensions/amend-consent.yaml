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
    paying: { from: cashier, approver: controller, what: { permissions: [pay] } }
start: 2030-01-07T09:00:00Z
steps:
  # Consent to less does not count for more.
  - { as: ana, delegate: { id: d1, to: [{ user: ben }], permissions: [plan] } }
  - { as: cy, approve: { id: d1 } }
  - { as: ana, amend: { id: d1, add: { permissions: [file] } }, expect: { changed: [{ id: d1, approval: AWAITED }] } }
  - { as: ben, accept: { id: d1 } }
  - deny: { ben: [plan, file] }
  - { as: cy, approve: { id: d1 } }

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
