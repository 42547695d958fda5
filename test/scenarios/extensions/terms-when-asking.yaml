name: Asking, amending and leaving shed none of a rule's or an assignment's terms
start: 2030-01-07T09:00:00Z
policy:
  permissions: { db:read: {}, db:drop: {} }
  roles: { dba: { permissions: [db:read, db:drop] }, security: {} }
  users: { ana: {}, ben: {}, cy: {}, dee: { roles: [security] }, eve: { roles: [security] } }
  assignments:
    glass: { to: { user: ana }, role: dba, activation: REQUIRED, maxActivation: PT1H }
  delegationRules:
    on-call:
      from: dba
      requestable: true
      requireReason: true
      fromActive: true
      validity: { until: 2030-02-01T00:00:00Z }
      approver: { role: security, count: 2 }
steps:
  - as: ben
    request: { id: r, onBehalfOf: ana, permissions: [db:read] }
    refused: INVALID
  - as: ben
    request: { id: r, onBehalfOf: ana, permissions: [db:read], reason: Slow queries }
  - as: ana
    approve: { id: r }
    refused: NOT_HELD
  - as: ana
    openSession: { id: a }
  - as: ana
    activate: { session: a, role: dba, reason: To let Ben in }
  - as: ana
    approve: { id: r }
    expect: { changed: [{ state: PENDING, until: 2030-02-01T00:00:00Z, approverCount: 2, approvals: [] }] }
  - as: dee
    approve: { id: r }
  # More content needs every approval anew.
  - as: ana
    amend: { id: r, add: { permissions: [db:drop] } }
    refused: INVALID
  - as: ana
    amend: { id: r, add: { permissions: [db:drop] }, reason: A table must go }
    expect: { changed: [], created: [{ id: r/2, state: PENDING, approverCount: 2, approvals: [] }] }
  - offboard: { user: ana, successor: cy }
    expect: { created: [{ activation: REQUIRED, maxActivation: PT1H }] }
  - deny: { cy: [db:drop] }
