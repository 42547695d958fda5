name: One person leaves with a successor, and one without
policy:
  permissions: { approve: {}, sign: { delegable: false }, read: {}, pay: {} }
  roles:
    manager: { permissions: [approve, sign] }
    reader: { permissions: [read] }
    cashier: { permissions: [pay] }
    hr: { permissions: [locum:directory] }
  users: { ana: { roles: [manager] }, ben: {}, cy: {}, di: { roles: [cashier] }, ed: { roles: [hr] } }
  groups: { staff: { users: [ana], roles: [reader] } }
  delegationRules: { cover: { from: manager }, reading: { from: reader }, till: { from: cashier, requestable: true } }
  constraints:
    apart: { kind: SEPARATE_ROLES, roles: [manager, hr] }
start: 2030-01-07T09:00:00Z
steps:
  - { as: ana, delegate: { id: cover, to: [{ user: cy }], permissions: [approve] } }
  - { as: ana, delegate: { id: look, to: [{ user: cy }], roles: [reader] } }
  - { as: di, delegate: { id: till, to: [{ user: ana }], roles: [cashier] } }
  - { as: ana, request: { id: more, onBehalfOf: di, permissions: [pay] } }
  - { as: ed, offboard: { user: ana }, refused: NOT_AUTHORIZED }
  - { offboard: { user: ana, successor: nobody }, refused: NOT_FOUND }
  - { offboard: { user: ana, successor: ana }, refused: CYCLE }
  - { offboard: { user: ana, successor: ed }, refused: CONSTRAINT_VIOLATED }
  # A handover would take the block off what she has lent.
  - suspend: { id: b1, holder: { user: ana }, items: { roles: [manager] } }
  - { offboard: { user: ana, successor: ben }, refused: BLOCKED }
  - liftBlock: { id: b1 }

  - offboard: { user: ana }
    dryRun: true
    expect: { created: [], ended: [{ id: cover }, { id: look }, { id: more }, { id: till }, { id: user:ana/manager }] }
  - allow: { ana: [approve, read, pay] }
  - offboard: { user: ana, successor: ben }
    expect:
      created: [{ holder: { id: ben }, role: { id: manager } }]
      changed: [{ id: cover, delegator: { id: ben } }]
      ended:
        - { id: look, endReason: SOURCE_LOST }
        - { id: more }
        - { id: till, endReason: REVOKED }
        - { id: user:ana/manager, endReason: HANDED_OVER }
  - { allow: { ben: [approve, sign], cy: [approve] }, deny: { cy: [read], ben: [read, pay] } }
  - { query: '{ user(id: "ana") { disabled groups { id } } }', expect: { user: { disabled: true, groups: [] } } }
  # Nothing comes back with the person.
  - updateUser: { id: ana, disabled: false }
  - deny: { ana: [approve, read, pay] }

  - { offboard: { user: ben }, expect: { counts: { ended: 2 } } }
  - deny: { cy: [approve] }
