name: Periods, widths and changes of validity
start: 2030-01-01T00:00:00Z
policy:
  permissions: { p: {}, q: {}, k: { requiresIfPermanent: to.attrs.staff == true } }
  roles: { r: { permissions: [p] }, short: { permissions: [q] }, keeper: { permissions: [k] } }
  users: { ana: { roles: [keeper] }, ben: {}, cai: {}, dee: {}, sue: { roles: [short] } }
  assignments:
    gaps:
      to: { user: ana }
      role: r
      validity: { periods: [{ from: 2030-01-01T00:00:00Z, until: 2030-01-10T00:00:00Z }, { from: 2030-01-20T00:00:00Z, until: 2030-01-30T00:00:00Z }] }
  delegationRules:
    lend: { from: r, maxDepth: 3, revokers: UPSTREAM }
    brief: { from: short, maxDuration: P1M, maxWidth: 1, maxLead: P60D }
    keep: { from: keeper }
steps:
  # Left out, the periods are the source's from then on.
  - as: ana
    delegate: { to: [{ user: ben }], roles: [r], validity: { from: 2030-01-05T00:00:00Z } }
    dryRun: true
    expect: { created: [{ periods: [{ from: 2030-01-05T00:00:00Z, until: 2030-01-10T00:00:00Z }, { from: 2030-01-20T00:00:00Z, until: 2030-01-30T00:00:00Z }] }] }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [r], validity: { from: 2030-01-10T00:00:00Z } }, refused: VALIDITY_EXCEEDS_SOURCE }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [r], validity: { from: 2030-02-10T00:00:00Z } }, refused: VALIDITY_EXCEEDS_SOURCE }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [r], validity: { for: P25D } }, refused: VALIDITY_EXCEEDS_SOURCE }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [r], validity: { until: 2030-01-01T00:00:00Z } }, refused: INVALID }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [r], validity: { until: 2030-01-02T00:00:00Z, for: P1D } }, refused: INVALID }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [r], validity: { for: P1D, periods: [{ until: 2030-01-02T00:00:00Z }] } }, refused: INVALID }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [r], validity: { periods: [] } }, refused: INVALID }
  # Periods are sorted, joined where they touch, and lose their past. A length counts from the `from` given.
  - as: ana
    delegate:
      to: [{ user: ben }]
      roles: [r]
      validity: { periods: [{ from: 2030-01-03T00:00:00Z, until: 2030-01-04T00:00:00Z }, { from: 2029-01-01T00:00:00Z, until: 2030-01-03T00:00:00Z }] }
    dryRun: true
    expect: { created: [{ periods: [{ from: 2030-01-01T00:00:00Z, until: 2030-01-04T00:00:00Z }] }] }
  - as: ana
    delegate: { to: [{ user: ben }], roles: [r], validity: { from: 2029-12-31T00:00:00Z, for: P2D } }
    dryRun: true
    expect: { created: [{ periods: [{ from: 2030-01-01T00:00:00Z, until: 2030-01-02T00:00:00Z }] }] }

  # The longest duration is the default length, and width counts at each instant.
  - as: sue
    delegate: { id: feb, to: [{ user: ben }], roles: [short], validity: { from: 2030-02-01T00:00:00Z } }
    expect: { created: [{ periods: [{ from: 2030-02-01T00:00:00Z, until: 2030-03-01T00:00:00Z }] }] }
  - { as: sue, delegate: { id: jan, to: [{ user: cai }], roles: [short] } }
  - { as: sue, delegate: { to: [{ user: dee }], roles: [short], validity: { from: 2030-02-28T00:00:00Z } }, refused: WIDTH_EXCEEDED }
  - { as: sue, changeValidity: { id: jan, validity: { for: P10D } } }
  - { as: sue, changeValidity: { id: jan, validity: { for: P20D } } }
  - { as: sue, changeValidity: { id: feb, validity: { from: 2030-01-15T00:00:00Z, for: P10D } }, refused: WIDTH_EXCEEDED }
  - { as: sue, changeValidity: { id: feb, validity: { from: 2030-06-01T00:00:00Z, for: P10D } }, refused: DURATION_EXCEEDED }
  # One that has not begun may be moved.
  - { as: sue, changeValidity: { id: feb, validity: { from: 2030-02-20T00:00:00Z, for: P20D } } }

  # A question about the future assumes that no write comes in between.
  - { as: ana, delegate: { id: d1, to: [{ user: ben }], roles: [r], furtherSteps: 2 } }
  - { check: { user: ben, permission: p, at: 2030-01-10T00:00:00Z }, expect: { allowed: false, misses: [{ grant: { id: d1 }, reason: OUTSIDE_VALIDITY }] } }
  - { check: { user: ben, permission: p, at: 2030-01-30T00:00:00Z }, expect: { allowed: false, misses: [] } }
  - { query: '{ whoCan(permission: "q", at: "2030-02-25T00:00:00Z") { nodes { id } } }', expect: { whoCan: { nodes: [{ id: ben }, { id: sue }] } } }

  - { as: ben, delegate: { id: d2, to: [{ user: cai }], roles: [r], furtherSteps: 1 } }
  - { as: cai, delegate: { id: d3, to: [{ user: dee }], roles: [r], validity: { from: 2030-01-25T00:00:00Z } } }
  - clock: 2030-01-02T00:00:00Z
  # Shortening clips what is below, and past time stays.
  - as: ana
    changeValidity: { id: d1, validity: { until: 2030-01-05T00:00:00Z } }
    dryRun: true
    expect:
      changed: [{ id: d1, periods: [{ from: 2030-01-01T00:00:00Z, until: 2030-01-05T00:00:00Z }] }, { id: d2, periods: [{ from: 2030-01-01T00:00:00Z, until: 2030-01-05T00:00:00Z }] }]
      ended: [{ id: d3, endReason: SOURCE_LOST }]
  - as: ana
    changeValidity: { id: d1, validity: { until: 2030-01-05T00:00:00Z }, propagation: LOCAL }
    dryRun: true
    expect: { changed: [{ id: d1 }, { id: d2, depth: 1, delegator: { id: ana }, periods: [{}, { until: 2030-01-30T00:00:00Z }] }], ended: [] }
  # Whoever may revoke may shorten, but only the delegator adds time.
  - { as: ana, changeValidity: { id: d2, validity: { until: 2030-01-05T00:00:00Z } } }
  - { as: ana, changeValidity: { id: d2, validity: { until: 2030-01-06T00:00:00Z } }, refused: NOT_AUTHORIZED }
  - { as: cai, changeValidity: { id: d2, validity: { until: 2030-01-06T00:00:00Z } }, refused: NOT_AUTHORIZED }
  - { as: ben, changeValidity: { id: d2, validity: { until: 2030-01-16T00:00:00Z } }, refused: VALIDITY_EXCEEDS_SOURCE }
  - { as: ben, changeValidity: { id: d2, validity: { until: 2030-01-01T12:00:00Z } }, refused: INVALID }
  - { as: ben, changeValidity: { id: d3, validity: { for: P1D } }, refused: INVALID }
  - { as: ben, changeValidity: { id: gaps, validity: { for: P1D } }, refused: NOT_AUTHORIZED }
  - as: ben
    changeValidity: { id: d2, validity: { for: P1D, recurrence: { start: "2030-01-01T09:00", rrule: FREQ=DAILY, duration: PT1H, timeZone: UTC } } }
    refused: INVALID
  - as: ben
    changeValidity: { id: d2, validity: { from: 2030-01-21T00:00:00Z, for: P1D } }
    expect: { changed: [{ periods: [{ from: 2030-01-01T00:00:00Z, until: 2030-01-02T00:00:00Z }, { from: 2030-01-21T00:00:00Z, until: 2030-01-22T00:00:00Z }] }] }
  # The same periods again change nothing, and splice nothing.
  - { as: ben, changeValidity: { id: d2, validity: { from: 2030-01-21T00:00:00Z, for: P1D } }, expect: { changed: [] } }
  # Added time is checked as a new request: here against a block on the recipient.
  - suspend: { id: b, holder: { user: cai }, items: { permissions: [p] } }
  - { as: ben, changeValidity: { id: d2, validity: { from: 2030-01-21T00:00:00Z, for: P2D } }, refused: BLOCKED }
  - { as: ben, changeValidity: { id: d2, validity: { from: 2030-01-21T00:00:00Z, for: PT2H } } }
  - liftBlock: { id: b }
  - { as: ana, delegate: { id: k1, to: [{ user: ben }], roles: [keeper], validity: { for: P300D } } }
  - clock: 2030-01-25T00:00:00Z
  - { as: ana, changeValidity: { id: k1, validity: { for: P360D } }, refused: NOT_QUALIFIED }
  # A source that is over takes its tree with it, each by its own first reason.
  - clock: 2030-02-01T00:00:00Z
  - query: '{ a: grant(id: "gaps") { endReason } b: grant(id: "d1") { endReason } }'
    expect: { a: { endReason: EXPIRED }, b: { endReason: EXPIRED } }
