name: A spliced delegation no longer ends with whoever made it
policy:
  permissions: { read: {} }
  roles: { manager: { permissions: [read] }, clerk: {} }
  users: { ana: { roles: [manager] }, ben: {}, cy: { roles: [clerk] } }
  assignments: { p: { to: { user: ben }, role: clerk, validity: { until: 2030-01-08T09:00:00Z } } }
  delegationRules: { r: { from: manager, maxDepth: null, to: { allOf: [clerk] } } }
start: 2030-01-07T09:00:00Z
steps:
  - { as: ana, delegate: { id: d1, to: [{ user: ben }], roles: [manager], furtherSteps: 1 } }
  - { as: ben, delegate: { id: d2, to: [{ user: cy }], roles: [manager] } }
  - { deny: { cy: [read] }, at: 2030-01-08T09:00:00Z }
  - { as: ana, revoke: { id: d1, propagation: LOCAL } }
  - { allow: { cy: [read] }, at: 2030-01-08T09:00:00Z }
