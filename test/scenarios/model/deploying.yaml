name: Merging, replacing and changing assignments in place
start: 2030-01-07T09:00:00Z
policy:
  permissions: { p: {}, q: {} }
  roles: { r: { permissions: [p] }, s: { permissions: [q] }, feed: { permissions: [locum:directory] }, root: { permissions: [locum:read] } }
  users: { ana: { roles: [s] }, ben: {}, cai: {}, sync: { roles: [feed] }, eve: { roles: [root] } }
  groups: { team: { users: [ben] }, inner: { users: [eve] } }
  assignments:
    long: { to: { user: ana }, role: r, validity: { from: 2030-01-01T00:00:00Z, until: 2030-03-01T00:00:00Z } }
    later: { to: { user: cai }, role: s, validity: { from: 2030-02-01T00:00:00Z } }
  delegationRules:
    lend: { from: r, maxDuration: P1Y }
steps:
  - { as: ana, delegate: { id: d1, to: [{ user: ben }], roles: [r], scope: eu } }
  - { as: ana, delegate: { id: d2, to: [{ user: ben }], roles: [r], validity: { from: 2030-02-10T00:00:00Z } } }
  - { as: ana, delegate: { id: d3, to: [{ user: ben }], roles: [r] } }
  # A change in place clips what is below, in scope and in time.
  - applyPolicy: { document: { assignments: { long: { to: { user: ana }, role: r, scope: us, validity: { until: 2030-02-01T00:00:00Z } } } } }
    expect:
      created: []
      changed: [{ id: d3, scope: us, periods: [{ until: 2030-02-01T00:00:00Z }] }, { id: long }]
      ended: [{ id: d1, endReason: SOURCE_LOST }, { id: d2, endReason: SOURCE_LOST }]
  # Widening it again widens nothing below. A `from` left out is now if that is earlier.
  - applyPolicy: { document: { assignments: { long: { to: { user: ana }, role: r }, later: { to: { user: cai }, role: s } } } }
    expect: { changed: [{ id: later, periods: [{ from: 2030-01-07T09:00:00Z, until: null }] }, { id: long }] }
  - clock: 2030-01-08T00:00:00Z
  - applyPolicy: { document: { assignments: { long: { to: { user: ana }, role: r }, later: { to: { user: cai }, role: s } } } }
    expect: { changed: [], created: [], ended: [] }
  # Another role is another grant.
  - applyPolicy: { document: { assignments: { long: { to: { user: ana }, role: s } } } }
    dryRun: true
    expect: { created: [{ id: long~2 }], ended: [{ id: d3, endReason: SOURCE_LOST }, { id: long, endReason: UNASSIGNED }] }
  - applyPolicy: { document: { assignments: { long: { to: { user: ana }, role: r, validity: { until: 2030-01-02T00:00:00Z } } } } }
    dryRun: true
    expect: { created: [], ended: [{ id: d3 }, { id: long }] }
  - { applyPolicy: { document: { assignments: { "user:ana/r": { to: { user: ana }, role: r } } } }, refused: INVALID }

  # `roles` replace short-form assignments only, and `assignments` never touch those.
  - assign: { id: hand, to: { user: ana }, role: s }
  - { applyPolicy: { document: { users: { ana: { roles: [] } } }, mode: MERGE }, dryRun: true, expect: { ended: [{ id: user:ana/s }] } }
  - applyPolicy: { document: { assignments: { long: { to: { user: ana }, role: r } } }, mode: REPLACE }
    dryRun: true
    expect: { ended: [{ id: hand, endReason: UNASSIGNED }, { id: later, endReason: UNASSIGNED }] }
  # An entry that shares only its id leaves that assignment until null ends it.
  - applyPolicy: { document: { assignments: { hand: { to: { user: ben }, role: s } } } }
    expect: { created: [{ id: hand~2 }], ended: [] }
  - { query: "{ policy }", expect: { policy: { assignments: { hand: { to: { user: ben } } } } } }
  - applyPolicy: { document: { assignments: { hand: null } } }
    expect: { ended: [{ id: hand }, { id: hand~2 }] }

  # REPLACE removes from the sections present only.
  - applyPolicy: { document: { delegationRules: {} }, mode: REPLACE }
    dryRun: true
    expect: { ended: [{ id: d3, endReason: RULE_WITHDRAWN }] }
  - { applyPolicy: { document: { roles: { s: {} } }, mode: REPLACE }, refused: IN_USE }
  - applyPolicy: { document: { permissions: { p: {}, locum:admin: { delegable: true } } }, mode: REPLACE }
    expect: { ended: [] }
  - { query: '{ role(id: "s") { permissions { id } } permission(id: "locum:admin") { delegable } }', expect: { role: { permissions: [] }, permission: { delegable: false } } }
  - { applyPolicy: { document: { roles: { s: { permissions: [q] } } } }, refused: true }
  - { applyPolicy: { document: { roles: { s: { permision: [] } } } }, refused: INVALID }
  - { applyPolicy: { document: { roles: { nothing: null } } }, expect: { ended: [] } }
  - { applyPolicy: { document: { roles: { s: { juniors: [s] } } } }, refused: CYCLE }

  # The directory feed.
  - { as: sync, applyPolicy: { document: { groups: { team: { users: [ben, cai] } }, users: { eve: {} } } } }
  - { as: sync, applyPolicy: { document: { groups: { team: { groups: [inner] } } } }, refused: NOT_AUTHORIZED }
  - { as: sync, applyPolicy: { document: { groups: { inner: null } } }, refused: NOT_AUTHORIZED }
  - { as: sync, applyPolicy: { document: { users: { eve: null } } }, refused: NOT_AUTHORIZED }
  - { as: sync, applyPolicy: { document: { users: { ben: {} } }, mode: REPLACE }, refused: NOT_AUTHORIZED }
  - { as: sync, applyPolicy: { document: { users: { cai: null } } }, expect: { ended: [{ id: later, endReason: HOLDER_REMOVED }] } }
  - { as: ben, applyPolicy: { document: {} }, refused: NOT_AUTHORIZED }

  # Ids are compared after normalisation, and each kind has its own names.
  - applyPolicy: { document: { users: { "zoe\u0308": { roles: [r] }, r: {}, __proto__: { roles: [r] } } } }
  - { allow: { "zo\u00eb": [p], __proto__: [p] }, deny: { r: [p] } }
  - updateUser: { id: ben, attrs: { a: 1, b: { c: 1 } } }
  - updateUser: { id: ben, attrs: { a: null, d: 2 } }
  - { query: '{ user(id: "ben") { attrs } }', expect: { user: { attrs: { b: { c: 1 }, d: 2 } } } }
