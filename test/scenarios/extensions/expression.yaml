name: An expression is true of everyone who holds a role
policy:
  locum: 1
  permissions: { cut: {}, bill: {}, park: {}, scrub: {} }
  roles:
    surgeon: { permissions: [cut] }
    office: { permissions: [bill, park] }
    trained: { permissions: [scrub] }
  users:
    ana: { roles: [surgeon, trained], attrs: { licensed: true } }
    ben: { attrs: { licensed: true } }
    cai: {}
    dee: { roles: [office] }
  assignments:
    course: { to: { user: ben }, role: trained, validity: { until: 2030-01-10T09:00:00Z } }
  delegationRules:
    surgery: { from: surgeon, maxDuration: P7D }
    training: { from: trained, maxDuration: P7D }
    paperwork: { from: office, maxDuration: P7D }
  constraints:
    fit:
      kind: EXPRESSION
      role: surgeon
      holds: "subject.attrs.licensed && 'trained' in subject.roles && !('bill' in subject.permissions)"
start: 2030-01-07T09:00:00Z
steps:
  # A missing attribute is false, and the role in pieces is the role.
  - { as: ana, delegate: { to: [{ user: cai }], permissions: [cut] }, refused: CONSTRAINT_VIOLATED }
  # It must hold later too: ben's training ends on the 10th.
  - { as: ana, delegate: { to: [{ user: ben }], roles: [surgeon] }, refused: CONSTRAINT_VIOLATED }
  - { as: ana, delegate: { id: short, to: [{ user: ben }], roles: [surgeon], validity: { for: P3D } } }
  - { as: dee, delegate: { to: [{ user: ben }], permissions: [bill] }, refused: CONSTRAINT_VIOLATED }

  # Attributes change: the loan of the role gives way, and a newer one that has no part in it stays.
  - { as: dee, delegate: { id: parking, to: [{ user: ben }], permissions: [park] } }
  - updateUser: { id: ben, attrs: { licensed: false } }
    expect: { ended: [{ id: short, endReason: CONSTRAINT }] }
  - { updateUser: { id: ana, attrs: { licensed: false } }, refused: CONSTRAINT_VIOLATED }

  # A loan may rest on a loan, and goes when that is revoked. An assignment may not rest on one.
  - updateUser: { id: cai, attrs: { licensed: true } }
  - { as: ana, delegate: { id: taught, to: [{ user: cai }], roles: [trained] } }
  - { as: ana, delegate: { id: cover, to: [{ user: cai }], roles: [surgeon] } }
  - assign: { to: { user: cai }, role: surgeon, validity: { for: P1D } }
    refused: CONSTRAINT_VIOLATED
  - as: ana
    revoke: { id: taught }
    expect: { ended: [{ id: cover, endReason: CONSTRAINT }, { id: taught, endReason: REVOKED }] }

  # A new constraint ends only the loans that break it.
  - { as: dee, delegate: { id: p1, to: [{ user: ana }], permissions: [park] } }
  - { as: dee, delegate: { id: p2, to: [{ user: ana }], permissions: [park] } }
  - { as: ben, delegate: { id: p3, to: [{ user: ana }], roles: [trained] } }
  - putConstraint: { id: walk, kind: EXPRESSION, role: surgeon, holds: "!('park' in subject.permissions)" }
    expect: { ended: [{ id: p1 }, { id: p2 }] }
  - query: '{ constraint(id: "walk") { holds role { id } } }'
    expect: { constraint: { holds: "!('park' in subject.permissions)", role: { id: surgeon } } }
  - { putConstraint: { id: bad, kind: EXPRESSION, role: surgeon, holds: "context.ok" }, refused: INVALID }
  - { putConstraint: { id: bad, kind: EXPRESSION, role: surgeon }, refused: INVALID }
