name: What a blocked permission's implier gave goes too
policy:
  permissions: { read: {}, edit: { implies: [read] }, approve: { implies: [edit] } }
  roles: { manager: { permissions: [approve] } }
  users: { ana: { roles: [manager] }, ben: {} }
  delegationRules: { cover: { from: manager, blocks: true } }
start: 2030-01-07T09:00:00Z
steps:
  - { as: ana, delegate: { id: d1, to: [{ user: ben }], permissions: [edit, approve] } }
  - { as: ana, revoke: { id: d1, only: { permissions: [edit] }, resilience: NEGATIVE } }
  - deny: { ben: [approve, edit, read] }
