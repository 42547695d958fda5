name: Under fromActive only what is active can be passed on, and under requireReason only with a reason
start: 2030-01-07T09:00:00Z
policy:
  permissions: { case:read: {}, case:close: {}, till:open: {} }
  roles:
    officer: { permissions: [case:read] }
    chief: { juniors: [officer], permissions: [case:close] }
    cashier: { permissions: [till:open] }
  users: { ana: { roles: [cashier, chief] }, ben: {} }
  delegationRules:
    on-duty: { from: chief, fromActive: true, maxDuration: P7D }
    explained: { from: cashier, requireReason: true, maxDuration: P7D }
steps:
  - as: ana
    query: "{ delegationOptions { rule fromActive requireReason } }"
    expect: { delegationOptions: [{ rule: explained, fromActive: false, requireReason: true }] }
  - as: ana
    delegate: { to: [{ user: ben }], roles: [officer] }
    refused: NOT_HELD
  - as: ana
    openSession: { id: shift }
  - as: ana
    activate: { session: shift, role: officer }
  # The junior role is active, and the rest of the assignment is not.
  - as: ana
    delegate: { to: [{ user: ben }], roles: [chief] }
    refused: NOT_HELD
  - as: ana
    query: "{ delegationOptions { roles { id } permissions { id } } }"
    expect: { delegationOptions: [{}, { roles: [{ id: officer }], permissions: [{ id: case:read }] }] }
  - as: ana
    activate: { session: shift, role: chief }
  - as: ana
    delegate: { id: cover, to: [{ user: ben }], roles: [chief], validity: { for: P1D } }
  # It is asked of the request: the delegation outlasts the session, but gets no more time without one.
  - as: ana
    closeSession: { id: shift }
  - allow: { ben: [case:close] }
  - as: ana
    changeValidity: { id: cover, validity: { for: P2D } }
    refused: NOT_HELD

  - as: ana
    delegate: { to: [{ user: ben }], roles: [cashier] }
    refused: INVALID
    expect: { refusals: [{ rule: explained, path: [reason] }] }
  - as: ana
    delegate: { to: [{ user: ben }], roles: [cashier], reason: " " }
    refused: INVALID
  - as: ana
    delegate: { to: [{ user: ben }], roles: [cashier], reason: Stocktaking }
    expect: { created: [{ reason: Stocktaking }] }
