name: Exempt users are not counted by a constraint
policy:
  locum: 1
  permissions: { order: {}, pay: {}, sign: {}, open: {}, count: {} }
  roles:
    buyer: { permissions: [order] }
    payer: { permissions: [pay] }
    chair: { permissions: [sign] }
    teller: { permissions: [open] }
    checker: { permissions: [count] }
  users:
    owner: { roles: [buyer, payer, chair, teller, checker] }
    ana: { roles: [buyer, chair, teller, checker] }
    ben: {}
  delegationRules:
    paying: { from: payer, maxDuration: P7D }
  constraints:
    apart: { kind: SEPARATE_ROLES, roles: [buyer, payer], exempt: [owner] }
    one-chair: { kind: MAX_HOLDERS, role: chair, max: 1, exempt: [owner] }
    one-hat: { kind: SEPARATE_ACTIVE_ROLES, roles: [teller, checker], exempt: [owner] }
start: 2030-01-07T09:00:00Z
steps:
  - allow: { owner: [order, pay, open, count] }
    deny: { ana: [open, count] }
  - { as: owner, delegate: { to: [{ user: ana }], roles: [payer] }, refused: CONSTRAINT_VIOLATED }
  - { assign: { to: { user: ben }, role: chair }, refused: CONSTRAINT_VIOLATED }
  - { as: owner, openSession: { id: s } }
  - { as: owner, activate: { session: s, role: teller } }
  - { as: owner, activate: { session: s, role: checker } }
  - query: '{ constraint(id: "apart") { exempt { id } } }'
    expect: { constraint: { exempt: [{ id: owner }] } }

  # When an exemption goes, loans give way; assignments do not.
  - putConstraint: { id: apart, kind: SEPARATE_ROLES, roles: [buyer, payer], exempt: [owner, ana] }
  - { as: owner, delegate: { id: d, to: [{ user: ana }], roles: [payer] } }
  - putConstraint: { id: apart, kind: SEPARATE_ROLES, roles: [buyer, payer], exempt: [owner] }
    expect: { ended: [{ id: d, endReason: CONSTRAINT }] }
  - { putConstraint: { id: apart, kind: SEPARATE_ROLES, roles: [buyer, payer] }, refused: CONSTRAINT_VIOLATED }
  - { putConstraint: { id: few, kind: MAX_ROLES, max: 9, exempt: [nobody] }, refused: NOT_FOUND }
  - { removeUser: { id: owner }, refused: IN_USE }
