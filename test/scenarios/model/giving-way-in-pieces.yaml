name: Once a piece has given way, the rest of that person's pieces stay
start: 2030-01-07T09:00:00Z
policy:
  permissions: { open: {}, close: {} }
  roles: { keeper: { permissions: [open, close] } }
  users: { ana: { roles: [keeper] }, ben: {}, cai: {} }
  delegationRules: { lend: { from: keeper } }
steps:
  - { as: ana, delegate: { id: a-whole, to: [{ user: ben }], roles: [keeper] } }
  - { as: ana, delegate: { id: b-open, to: [{ user: cai }], permissions: [open] } }
  - { as: ana, delegate: { id: c-close, to: [{ user: cai }], permissions: [close] } }
  - putConstraint: { id: one, kind: MAX_HOLDERS, role: keeper, max: 1 }
    expect: { ended: [{ id: a-whole, endReason: CONSTRAINT }, { id: c-close, endReason: CONSTRAINT }] }
  - allow: { cai: [open] }
