name: Nothing under a rule with splice false is spliced, by any way
start: 2030-01-07T09:00:00Z
policy:
  permissions: { plan:read: {} }
  roles: { partner: { permissions: [plan:read] } }
  users:
    ana: { roles: [partner] }
    ben: { attrs: { cleared: true, staff: true } }
    cy: { attrs: { cleared: true } }
  delegationRules:
    outside:
      from: partner
      to: { where: to.attrs.cleared }
      maxDepth: 3
      splice: false
      onLapse: LOCAL
steps:
  - as: ana
    delegate: { id: ab, to: [{ user: ben }], roles: [partner], furtherSteps: 1 }
  - as: ben
    delegate: { id: bc, to: [{ user: cy }], roles: [partner] }
  - as: ana
    revoke: { id: ab, propagation: LOCAL }
    refused: NOT_AUTHORIZED
  - revoke: { id: ab, propagation: LOCAL }
    refused: NOT_AUTHORIZED
  - as: ana
    shrinkPath: { id: bc }
    refused: NOT_AUTHORIZED
  - as: ana
    changeValidity: { id: ab, validity: { for: P1D }, propagation: LOCAL }
    refused: NOT_AUTHORIZED
  - as: ana
    query: '{ grant(id: "bc") { ... on Delegation { actions } } }'
    expect: { grant: { actions: [] } }
  - as: ana
    revoke: { id: ab }
    dryRun: true
    expect: { ended: [{ id: ab }, { id: bc, endReason: SOURCE_LOST }] }
  - updateUser: { id: ben, attrs: { cleared: false } }
    expect: { ended: [{ id: ab, endReason: UNQUALIFIED }, { id: bc, endReason: SOURCE_LOST }] }

  # The link's own rule would splice, but the child is under one that does not.
  - putDelegationRule: { id: inside, from: partner, to: { where: to.attrs.staff }, maxDepth: 3, onLapse: LOCAL }
  - as: ana
    delegate: { id: ab2, to: [{ user: ben }], roles: [partner], furtherSteps: 1 }
    expect: { created: [{ rule: inside }] }
  - as: ben
    delegate: { id: bc2, to: [{ user: cy }], roles: [partner] }
    expect: { created: [{ rule: outside }] }
  - as: ana
    revoke: { id: ab2, propagation: LOCAL }
    refused: NOT_AUTHORIZED
  - updateUser: { id: ben, attrs: { staff: false } }
    expect: { ended: [{ id: ab2 }, { id: bc2, endReason: SOURCE_LOST }] }
