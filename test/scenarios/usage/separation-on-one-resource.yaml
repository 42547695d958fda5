name: Object-based separation of duty, for all time and, as in the paper on constraints in OCL, at one time
start: 2030-01-07T09:00:00Z
policy:
  permissions: { enter: {}, approve: {}, count: {}, audit: {} }
  roles: { clerk: { permissions: [enter, approve, count, audit] } }
  users: { ana: { roles: [clerk] }, ben: { roles: [clerk] }, boss: { roles: [clerk] }, cy: {}, di: {} }
  delegationRules: { cover: { from: clerk, maxDepth: 2 } }
  constraints:
    four-eyes: { kind: SEPARATE_ON_RESOURCE, permissions: [enter, approve], exempt: [boss] }
    one-hat: { kind: SEPARATE_ON_RESOURCE, permissions: [count, audit], concurrent: true }
steps:
  # Ana holds both sides, and may use either on any invoice, but not both on one.
  - startUse: { id: e1, user: ana, permission: enter, resource: &one { id: invoices/1 } }
  - query: "{ events(first: 1) { nodes { summary } } }"
    expect: { events: { nodes: [{ summary: The operator started use "e1" of permission "enter" by user "ana". }] } }
  - startUse: { id: e2, user: ana, permission: enter, resource: *one }
  - startUse: { id: a1, user: ana, permission: approve, resource: *one }
    refused: CONSTRAINT_VIOLATED
    expect: { refusals: [{ constraint: four-eyes, users: [{ id: ana }] }] }
  - startUse: { id: a2, user: ana, permission: approve, resource: { id: invoices/2 } }
  - { startUse: { id: a3, user: ana, permission: approve }, refused: INVALID }

  # Nor can her deputy's deputy, even once the link between them is gone.
  - { as: ana, delegate: { id: ana-cy, to: [{ user: cy }], roles: [clerk], furtherSteps: 1 } }
  - { as: cy, delegate: { id: cy-di, to: [{ user: di }], roles: [clerk] } }
  - { startUse: { id: a4, user: di, permission: approve, resource: *one }, refused: CONSTRAINT_VIOLATED }
  - startUse: { id: e3, user: di, permission: enter, resource: &three { id: invoices/3 } }
  - { startUse: { id: a5, user: ana, permission: approve, resource: *three }, refused: CONSTRAINT_VIOLATED }

  # With a loan from Ben as well, the use is booked to that. It then counts for Ben.
  - { as: ben, delegate: { id: ben-cy, to: [{ user: cy }], roles: [clerk] } }
  - { startUse: { id: a6, user: cy, permission: approve, resource: *one }, expect: { use: { via: { id: ben-cy } } } }
  - { startUse: { id: e4, user: ben, permission: enter, resource: *one }, refused: CONSTRAINT_VIOLATED }

  - startUse: { id: e5, user: boss, permission: enter, resource: *one }
  - startUse: { id: a7, user: boss, permission: approve, resource: *one }

  # The paper's form: only at the same time.
  - startUse: { id: c1, user: ana, permission: count, resource: &till { id: tills/1 }, open: true }
  - { startUse: &audit { id: u1, user: ana, permission: audit, resource: *till }, refused: CONSTRAINT_VIOLATED }
  - startUse: { id: u2, user: ana, permission: audit, resource: { id: tills/2 }, open: true }
  - endUse: { id: c1 }
  - startUse: *audit

  # An heir comes to stand above what the leaver's deputy has open.
  - startUse: { id: c2, user: di, permission: count, resource: *till, open: true }
  - applyPolicy: { document: { users: { heir: {} } } }
  - offboard: { user: ana, successor: heir }
  - { startUse: { id: u3, user: heir, permission: audit, resource: *till }, refused: CONSTRAINT_VIOLATED }
