name: A rule's term holds its delegations, and is their default
start: 2030-01-07T09:00:00Z
policy:
  permissions: { lab:enter: {} }
  roles: { tutor: { permissions: [lab:enter] } }
  users: { ana: { roles: [tutor] }, ben: {}, cy: {}, dee: {} }
  delegationRules:
    semester:
      from: tutor
      validity:
        periods:
          - { from: 2030-02-01T00:00:00Z, until: 2030-04-01T00:00:00Z }
          - { from: 2030-04-15T00:00:00Z, until: 2030-06-01T00:00:00Z }
steps:
  - as: ana
    query: "{ delegationOptions { rule latestUntil validity { from } } }"
    expect:
      delegationOptions:
        - latestUntil: 2030-06-01T00:00:00Z
          validity: [{ from: 2030-02-01T00:00:00Z }, { from: 2030-04-15T00:00:00Z }]
  # It would begin now, before the term.
  - as: ana
    delegate: { to: [{ user: ben }], roles: [tutor], validity: { until: 2030-03-01T00:00:00Z } }
    refused: DURATION_EXCEEDED
  # A start that is named is never moved, and the break is no part of the term.
  - as: ana
    delegate: { to: [{ user: ben }], roles: [tutor], validity: { from: 2030-04-05T00:00:00Z } }
    refused: DURATION_EXCEEDED
  - as: ana
    delegate: { id: all, to: [{ user: ben }], roles: [tutor] }
    expect:
      created:
        - periods:
            - { from: 2030-02-01T00:00:00Z, until: 2030-04-01T00:00:00Z }
            - { from: 2030-04-15T00:00:00Z, until: 2030-06-01T00:00:00Z }
  - as: ana
    delegate: { id: march, to: [{ user: cy }], roles: [tutor], validity: { from: 2030-02-20T00:00:00Z, for: P20D } }
  - as: ana
    changeValidity: { id: march, validity: { from: 2030-02-20T00:00:00Z, until: 2030-04-02T00:00:00Z } }
    refused: DURATION_EXCEEDED
  - deny: { ben: [lab:enter] }
  - clock: 2030-03-01T00:00:00Z
  - allow: { ben: [lab:enter], cy: [lab:enter] }
  # Only the time still to come must fit a new term.
  - putDelegationRule:
      id: semester
      from: tutor
      maxDuration: P21D
      validity: { from: 2030-03-01T00:00:00Z, until: 2030-04-01T00:00:00Z }
    expect: { ended: [{ id: all, endReason: RULE_WITHDRAWN }] }
  - as: ana
    delegate: { to: [{ user: dee }], roles: [tutor] }
    expect: { created: [{ until: 2030-03-22T00:00:00Z }] }
  - clock: 2030-04-01T00:00:00Z
  - as: ana
    delegate: { to: [{ user: dee }], roles: [tutor] }
    refused: DURATION_EXCEEDED
  - as: ana
    query: "{ delegationOptions { rule } }"
    expect: { delegationOptions: [] }
  - putDelegationRule: { id: semester, from: tutor, validity: { for: P30D } }
    refused: INVALID
