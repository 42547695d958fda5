name: Breaking glass takes a reason, ends by itself and leaves a trail
start: 2030-01-07T09:00:00Z
policy:
  permissions: { db:read: {}, db:drop: {} }
  roles:
    reader: { permissions: [db:read] }
    dba: { juniors: [reader], permissions: [db:drop] }
  users: { ana: {}, ben: {}, cy: {} }
  assignments:
    glass: { to: { user: ana }, role: dba, activation: REQUIRED, maxActivation: PT1H }
  delegationRules:
    on-call: { from: dba, modes: [GRANT, HANDOVER] }
steps:
  - as: ana
    query: "{ me { activatableGrants { nodes { id maxActivation } } } }"
    expect: { me: { activatableGrants: { nodes: [{ id: glass, maxActivation: PT1H }] } } }
  - as: ana
    openSession: { id: a }
  - as: ana
    activate: { session: a, role: dba }
    refused: INVALID
  - as: ana
    activate: { session: a, grant: glass, reason: "" }
    refused: INVALID
  - deny: { ana: [db:drop] }
  - as: ana
    activate: { session: a, role: dba, reason: Outage 41 }
  - check: { user: ana, permission: db:drop }
    expect: { allowed: true, validUntil: 2030-01-07T10:00:00Z }
  - check: { user: ana, permission: db:drop, at: 2030-01-07T10:00:00Z }
    expect: { allowed: false }

  # Neither activating again nor activating a part puts the end off.
  - clock: 2030-01-07T09:50:00Z
  - as: ana
    activate: { session: a, role: dba, reason: Still down }
  - as: ana
    activate: { session: a, role: reader, reason: Still down }
  - as: ana
    query: '{ session(id: "a") { activations { reason activatedAt until } } }'
    expect:
      session:
        activations:
          - { reason: Outage 41, activatedAt: 2030-01-07T09:00:00Z, until: 2030-01-07T10:00:00Z }
          - { reason: Still down, until: 2030-01-07T10:00:00Z }
  - clock: 2030-01-07T10:00:00Z
  - check: { user: ana, permission: db:read }
    expect: { allowed: false, misses: [{ reason: NEEDS_ACTIVATION }] }
  - as: ana
    activate: { session: a, role: dba }
    refused: INVALID

  # A deputy breaks the glass for themselves, on the same terms.
  - as: ana
    delegate: { id: lent, to: [{ user: ben }], roles: [dba] }
    expect: { created: [{ maxActivation: PT1H }] }
  - query: '{ events(where: { grant: "glass", refused: false }, first: 3) { nodes { command at summary } } }'
    expect:
      events:
        nodes:
          - { command: time, at: 2030-01-07T10:00:00Z }
          - { command: activate, at: 2030-01-07T09:50:00Z }
          - summary: >-
              "ana" activated role "dba" in session "a", which made grant "glass" active for "ana" until
              2030-01-07T10:00:00Z, for the reason "Outage 41".
  - as: ben
    openSession: { id: b }
  - as: ben
    activate: { session: b, grant: lent }
    refused: INVALID
  - as: ben
    activate: { session: b, grant: lent, reason: Outage 42 }

  # A longer limit does nothing for an activation that is running; a shorter one cuts it.
  - applyPolicy:
      document:
        assignments: { glass: { to: { user: ana }, role: dba, activation: REQUIRED, maxActivation: PT8H } }
  - check: { user: ben, permission: db:drop }
    expect: { allowed: true, validUntil: 2030-01-07T11:00:00Z }
  - applyPolicy:
      document:
        assignments: { glass: { to: { user: ana }, role: dba, activation: REQUIRED, maxActivation: PT10M } }
  - check: { user: ben, permission: db:drop }
    expect: { allowed: true, validUntil: 2030-01-07T10:10:00Z }

  # An heir gets the glass, unbroken.
  - as: ana
    delegate: { id: heir, to: [{ user: cy }], roles: [dba], mode: HANDOVER }
  - as: cy
    accept: { id: heir }
  - query: "{ policy }"
    expect: { policy: { assignments: { heir: { activation: REQUIRED, maxActivation: PT10M } } } }
  - deny: { cy: [db:drop] }

  # What was activated with no reason lapses when one comes to be needed.
  - applyPolicy: { document: { assignments: { heir: { to: { user: cy }, role: dba, activation: REQUIRED } } } }
  - as: cy
    openSession: { id: c }
  - as: cy
    activate: { session: c, role: dba }
  - allow: { cy: [db:drop] }
  - applyPolicy:
      document:
        assignments: { heir: { to: { user: cy }, role: dba, activation: REQUIRED, maxActivation: PT1H } }
  - deny: { cy: [db:drop] }

  - assign: { to: { user: ben }, role: dba, maxActivation: PT1H }
    refused: INVALID
  - assign: { to: { user: ben }, role: dba, activation: REQUIRED, maxActivation: PT0S }
    refused: INVALID
  - applyPolicy: { document: { assignments: { open: { to: { user: ben }, role: dba, maxActivation: PT1H } } } }
    refused: INVALID
