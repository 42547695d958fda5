name: An open use stops as soon as a write, or time, takes away its right
start: 2030-01-07T09:00:00Z
policy:
  permissions: { download: {}, watch: {} }
  roles: { member: { permissions: [download, watch] }, app: { permissions: [locum:use] } }
  users:
    ana: { roles: [member], attrs: { standing: good, seconds: 0 } }
    ben: {}
    cy: {}
    app: { roles: [app] }
  delegationRules: { share: { from: member, maxDepth: 2 } }
  usageRules:
    watching:
      permission: watch
      during: subject.attrs.standing == 'good' && context.network == 'home'
      obligations: { still-there: { every: PT30M } }
      onEnd: { subject.seconds: subject.attrs.seconds + use.seconds }
      maxOpen: 1
steps:
  - { as: ana, startUse: { id: d0, user: ana, permission: download }, refused: NOT_AUTHORIZED }
  - { as: app, startUse: { id: d0, user: ben, permission: download }, refused: DENIED }

  # A revocation two steps up. The application finds it in the log; the deputy cannot read uses.
  - { as: ana, delegate: { id: ana-ben, to: [{ user: ben }], roles: [member], furtherSteps: 1 } }
  - { as: ben, delegate: { id: ben-cy, to: [{ user: cy }], roles: [member] } }
  - { as: app, startUse: { id: d1, user: cy, permission: download, open: true } }
  - { as: ana, revoke: { id: ana-ben }, expect: { endedUses: [] } }
  - as: app
    query: "{ events(first: 1) { nodes { command ended { id } endedUses { id endReason via { id } } } } }"
    expect:
      events: { nodes: [{ command: revoke, ended: [], endedUses: [{ id: d1, endReason: DENIED, via: { id: ben-cy } }] }] }
  - { as: cy, query: '{ use(id: "d1") { open } }', error: FORBIDDEN }

  # Office hours close, and a loan runs out.
  - as: ana
    delegate:
      to: [{ user: ben }]
      roles: [member]
      validity: { recurrence: { start: 2030-01-07T08:00, rrule: FREQ=DAILY, end: "09:10", timeZone: UTC } }
  - { as: ana, delegate: { to: [{ user: cy }], roles: [member], validity: { for: PT15M } } }
  - { as: app, startUse: { id: d2, user: ben, permission: download, open: true } }
  - { as: app, startUse: { id: d3, user: cy, permission: download, open: true } }
  - as: app
    startUse: { id: w1, user: ana, permission: watch, context: &home { network: home }, open: true }
  - { as: app, startUse: { id: w2, user: ana, permission: watch, context: *home, open: true }, refused: FULL }
  - clock: 2030-01-07T09:20:00Z
  - as: app
    query: '{ d2: use(id: "d2") { endedAt } d3: use(id: "d3") { endedAt } openUses { nodes { id } } }'
    expect: { d2: { endedAt: 2030-01-07T09:10:00Z }, d3: { endedAt: 2030-01-07T09:15:00Z }, openUses: { nodes: [{ id: w1 }] } }

  # A recurring obligation counts from when it was last met. A heartbeat does not meet it.
  - { as: app, fulfil: { obligation: still-there, use: w1 } }
  - clock: 2030-01-07T09:49:00Z
  - { as: app, continueUse: { id: w1 } }
  - clock: 2030-01-07T10:00:00Z
  - query: '{ use(id: "w1") { endedAt endReason user { attrs } } }'
    expect: { use: { endedAt: 2030-01-07T09:50:00Z, endReason: OBLIGATION_UNMET, user: { attrs: { seconds: 3000 } } } }

  # Fresh context, and a changed attribute.
  - { as: app, startUse: { id: w2, user: ana, permission: watch, context: *home, open: true } }
  - as: app
    continueUse: { id: w2, context: { network: cafe } }
    expect: { use: { open: false, endReason: CONDITION_FALSE } }
  - { as: app, startUse: { id: w3, user: ana, permission: watch, context: *home, open: true } }
  - updateUser: { id: ana, attrs: { standing: poor, seconds: 0 } }
    expect: { endedUses: [{ id: w3, endReason: CONDITION_FALSE }] }
  - { as: app, startUse: { id: w4, user: ana, permission: watch, context: *home, open: true }, refused: DENIED }

  # Credit that the end of an evicted use spends is not there for the use that evicts it.
  - applyPolicy:
      document:
        users: { ana: { attrs: { credit: 5 } } }
        usageRules:
          downloads:
            permission: download
            before: subject.attrs.credit >= 5
            onEnd: { subject.credit: subject.attrs.credit - 5 }
            maxOpen: 1
            whenFull: EVICT_IDLEST
  - { as: app, startUse: { id: d4, user: ana, permission: download, open: true } }
  - { as: app, startUse: { id: d5, user: ana, permission: download, open: true }, refused: DENIED }
  - { as: app, continueUse: { id: d4 } }

  # Nobody books a use of a built-in permission, so a rule on one would bind nothing.
  - { applyPolicy: { document: { usageRules: { idle: { permission: locum:admin } } } }, refused: INVALID }
