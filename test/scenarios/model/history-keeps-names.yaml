name: A grant that ends with a removed permission still says what it gave
policy:
  permissions: { read: {}, edit: {} }
  roles: { clerk: { permissions: [read, edit] } }
  users: { ana: { roles: [clerk] }, ben: {} }
  delegationRules: { cover: { from: clerk } }
start: 2030-01-07T09:00:00Z
steps:
  - { as: ana, delegate: { id: one, to: [{ user: ben }], permissions: [edit] } }
  - { as: ana, delegate: { id: both, to: [{ user: ben }], permissions: [edit, read] } }
  - removePermission: { id: edit }
    expect:
      ended: [{ id: one, endReason: SOURCE_LOST, permissions: [{ id: edit }] }]
      changed: [{ id: both, permissions: [{ id: read }] }]
  # A new permission under the old name is not lent by the old delegation.
  - applyPolicy: { document: { permissions: { edit: {} }, roles: { clerk: { permissions: [read, edit] } } } }
  - { allow: { ben: [read] }, deny: { ben: [edit] } }
