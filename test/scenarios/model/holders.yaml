name: A transfer frees no place for an assignment
start: 2030-01-07T09:00:00Z
policy:
  permissions: { open: {} }
  roles: { keeper: { permissions: [open] }, vetted: {} }
  users: { ana: { roles: [keeper] }, ben: { roles: [keeper, vetted] }, cai: {} }
  delegationRules:
    move: { from: keeper, modes: [TRANSFER], to: { allOf: [vetted] } }
  constraints:
    two-keepers: { kind: MAX_HOLDERS, role: keeper, max: 2 }
steps:
  # Assignments alone must keep the limit, since a transfer can end at any time and its ending is never refused.
  - { as: ana, delegate: { id: away, to: [{ user: ben }], roles: [keeper], mode: TRANSFER } }
  - { assign: { to: { user: cai }, role: keeper }, refused: CONSTRAINT_VIOLATED }
  - { applyPolicy: { document: { constraints: { one-keeper: { kind: MAX_HOLDERS, role: keeper, max: 1 } } } }, refused: CONSTRAINT_VIOLATED }
  - { as: ben, relinquish: { id: away }, dryRun: true }
  - { as: ana, changeValidity: { id: away, validity: { for: P1D } }, dryRun: true }
  - { as: ana, revoke: { id: away }, dryRun: true }
  - applyPolicy: { document: { users: { ben: { roles: [keeper] } }, assignments: { brief: { to: { user: ben }, role: vetted, validity: { until: 2030-01-08T00:00:00Z } } } } }
  - clock: 2030-01-08T00:00:00Z
  - { query: '{ whoCan(permission: "open") { nodes { id } } }', expect: { whoCan: { nodes: [{ id: ana }, { id: ben }] } } }
