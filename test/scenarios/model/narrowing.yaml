name: A narrower delegation reaches nobody new
start: 2030-01-07T09:00:00Z
policy:
  permissions: { p: {}, hard: { requires: to.attrs.grade >= 5 } }
  roles: { boss: { permissions: [p, hard] }, nurse: {} }
  users: { ana: { roles: [boss] }, ben: { roles: [nurse], attrs: { grade: 5 } }, eli: { roles: [nurse], attrs: { grade: 1 } }, gil: { attrs: { grade: 1 } } }
  delegationRules:
    lend: { from: boss, recipients: [ROLE] }
steps:
  # Removing a permission from the catalogue narrows a delegation as revoking it would.
  - { as: ana, delegate: { id: a, to: [{ role: nurse }], roles: [boss] } }
  - deny: { eli: [p] }
  - { applyPolicy: { document: { permissions: { hard: null } } }, expect: { ended: [] } }
  - { allow: { ben: [p] }, deny: { eli: [p] } }
  - { as: ana, revoke: { id: a } }

  # Revoking gives nobody anything at a later instant either.
  - applyPolicy: { document: { permissions: { hard: { requires: to.attrs.grade >= 5 } }, roles: { boss: { permissions: [p, hard] } } } }
  - assign: { to: { user: gil }, role: nurse, validity: { from: 2030-01-08T00:00:00Z } }
  - { as: ana, delegate: { id: b, to: [{ role: nurse }], permissions: [p, hard] } }
  - { deny: { gil: [p] }, at: 2030-01-08T00:00:00Z }
  - { as: ana, revoke: { id: b, only: { permissions: [hard] } } }
  - { allow: { ben: [p] }, deny: { gil: [p] }, at: 2030-01-08T00:00:00Z }
