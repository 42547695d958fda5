name: A contract is cut short, and then renewed
policy:
  permissions: { build: {} }
  roles: { engineer: { permissions: [build] }, staffer: {}, auditor: {} }
  users: { ana: { roles: [staffer, engineer] }, ben: {}, cy: {} }
  assignments:
    audit: { to: { user: ben }, role: auditor, validity: { from: 2030-06-01T00:00:00Z } }
  delegationRules: { cover: { from: engineer } }
  adminRules:
    staffing: { by: staffer, can: [ASSIGN], over: { roles: [engineer] } }
  constraints:
    apart: { kind: SEPARATE_ROLES, roles: [engineer, auditor] }
start: 2030-01-07T09:00:00Z
steps:
  - { as: ana, assign: { id: job, to: { user: ben }, role: engineer, validity: { until: 2030-03-01T00:00:00Z } } }
  - { as: ben, delegate: { id: d1, to: [{ user: cy }], roles: [engineer] } }
  - { as: ben, changeValidity: { id: job, validity: { for: P90D } }, refused: NOT_AUTHORIZED }
  - { as: ana, changeValidity: { id: audit, validity: { for: P1D } }, refused: NOT_AUTHORIZED }
  - { as: ana, changeValidity: { id: user:ana/engineer, validity: { for: P1D } }, refused: NOT_AUTHORIZED }
  - { as: ana, changeValidity: { id: job, validity: { for: P1D }, propagation: LOCAL }, refused: INVALID }
  - { as: ana, changeValidity: { id: job, validity: { until: 2030-07-01T00:00:00Z } }, refused: CONSTRAINT_VIOLATED }
  - as: ana
    changeValidity: { id: job, validity: { until: 2030-02-01T00:00:00Z } }
    expect: { changed: [{ id: d1, until: 2030-02-01T00:00:00Z }, { id: job, actions: [changeValidity] }] }
  - { as: ana, changeValidity: { id: job, validity: { until: 2030-05-01T00:00:00Z } }, expect: { changed: [{ id: job }] } }
  - clock: 2030-02-01T00:00:00Z
  - { allow: { ben: [build] }, deny: { cy: [build] } }
  # An export keeps the time of an assignment that `roles` made.
  - changeValidity: { id: user:ana/engineer, validity: { until: 2030-03-01T00:00:00Z } }
  - query: "{ policy }"
    expect: { policy: { assignments: { "time:user:ana/engineer": { validity: { until: 2030-03-01T00:00:00Z } } } } }
