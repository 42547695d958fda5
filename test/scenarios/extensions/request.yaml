name: Asking a colleague for cover
policy:
  permissions: { read: {}, approve: {}, pay: {} }
  roles:
    clerk: { permissions: [read] }
    manager: { juniors: [clerk], permissions: [approve] }
    cashier: { permissions: [pay] }
  users:
    ana: {}
    ben: { roles: [clerk] }
    cy: { roles: [clerk, cashier] }
    di: { roles: [clerk] }
    ed: {}
  assignments:
    post: { to: { user: ana }, role: manager, scope: eu, validity: { until: 2030-03-01T00:00:00Z } }
  delegationRules:
    cover: { from: manager, to: { allOf: [clerk] }, maxWidth: 1, maxDuration: P30D, requestable: true }
    till: { from: cashier }
  constraints:
    four-eyes: { kind: SEPARATE_PERMISSIONS, permissions: [approve, pay] }
start: 2030-01-07T09:00:00Z
steps:
  # A rule that is not requestable, a person who lacks the role and a scope that they lack all look the same.
  - { as: ben, request: { onBehalfOf: cy, roles: [cashier] }, expect: { refusals: [{ code: NO_RULE, rule: null }] }, refused: NO_RULE }
  - as: ben
    request: { onBehalfOf: di, roles: [manager] }
    refused: NO_RULE
    expect: { refusals: [{ code: NO_RULE, rule: null }] }
  - { as: ben, request: { onBehalfOf: ana, roles: [manager], scope: us }, refused: NO_RULE }
  # What is wrong with the asker is told whether or not the other holds the role.
  - { as: ed, request: { onBehalfOf: ana, roles: [manager] }, refused: PREREQUISITE_UNMET }
  - { as: ed, request: { onBehalfOf: di, roles: [manager] }, refused: PREREQUISITE_UNMET }
  - { as: ben, request: { onBehalfOf: di, roles: [manager], validity: { for: P31D } }, refused: DURATION_EXCEEDED }
  # A condition of the asker's own is not tried, for it could test the other's attrs.
  - { as: ben, request: { onBehalfOf: di, roles: [manager], where: "has(delegator.attrs.pay)" }, refused: NO_RULE }
  - { as: ben, request: { id: r0, onBehalfOf: ana, roles: [manager], where: "has(delegator.attrs.pay)" } }
  - { as: ana, approve: { id: r0 }, refused: PREREQUISITE_UNMET }
  - { as: ben, relinquish: { id: r0 } }
  - { as: ben, request: { onBehalfOf: ana, to: [{ user: di }], roles: [manager] }, refused: INVALID }
  - { as: ben, request: { roles: [manager] }, refused: INVALID }
  - { as: ben, request: { onBehalfOf: ana, everything: true }, refused: INVALID }

  - as: ben
    request: &asked { id: r1, onBehalfOf: ana, to: [{ user: ben }], roles: [manager], validity: { for: P2D } }
    expect:
      created:
        - { id: r1, state: PENDING, isRequest: true, scope: null, path: [{ id: r1 }], source: { id: r1 }, carries: [] }
  - { as: ben, request: *asked, expect: { created: [{ id: r1, requestedFor: P2D, actions: [decline, relinquish] }] } }
  - { check: { user: ben, permission: approve, resource: { id: eu } }, expect: { allowed: false, misses: [] } }
  - { as: ben, query: '{ grant(id: "post") { id } }', error: FORBIDDEN }
  - { as: di, query: '{ grant(id: "r1") { id } }', error: FORBIDDEN }
  - as: ben
    query: "{ requests { nodes { id } } inbox { totalCount } events(first: 1) { nodes { summary created { path { id } } } } }"
    expect:
      requests: { nodes: [{ id: r1 }] }
      inbox: { totalCount: 0 }
      events:
        nodes: [{ summary: '"ben" asked "ana" for role "manager".', created: [{ path: [{ id: r1 }] }] }]
  - as: ana
    query: '{ inbox { nodes { id actions } } grant(id: "post") { width height cascade { totalCount } } }'
    expect:
      inbox: { nodes: [{ id: r1, actions: [approve, decline, revoke] }] }
      grant: { width: 0, height: 0, cascade: { totalCount: 0 } }
  - { as: ben, approve: { id: r1 }, refused: NOT_AUTHORIZED }
  - { approve: { id: r1 }, refused: NOT_AUTHORIZED }
  - { as: ben, accept: { id: r1 }, refused: INVALID }

  # It takes up no width and breaks no constraint until it is approved.
  - { as: ana, delegate: { id: d1, to: [{ user: di }], roles: [manager], validity: { for: P1D } } }
  - { as: cy, request: { id: r2, onBehalfOf: ana, permissions: [approve] } }
  - { as: di, request: { id: r3, onBehalfOf: ana, roles: [manager] } }
  - { as: ana, approve: { id: r1 }, refused: WIDTH_EXCEEDED }
  - clock: 2030-01-10T09:00:00Z
  - { as: ana, approve: { id: r2 }, refused: CONSTRAINT_VIOLATED }
  - { as: ana, decline: { id: r2 }, expect: { ended: [{ id: r2, endReason: DECLINED, path: [{ id: r2 }] }] } }
  - as: ana
    approve: { id: r1 }
    expect:
      created: []
      changed:
        - id: r1
          state: ACTIVE
          isRequest: false
          scope: eu
          path: [{ id: post }, { id: r1 }]
          periods: [{ from: 2030-01-10T09:00:00Z, until: 2030-01-12T09:00:00Z }]
  - { allow: { ben: [approve] }, resource: { id: eu } }

  # It outlives what the other holds, so its end tells nothing. After seven days it is over.
  - { unassign: { from: { user: ana }, role: manager }, expect: { ended: [{ id: post }, { id: r1 }] } }
  - { as: ana, approve: { id: r3 }, refused: NOT_HELD }
  - as: di
    query: '{ events(where: { grant: "r3" }) { nodes { command } } }'
    expect: { events: { nodes: [{ command: request }] } }
  - clock: 2030-01-14T08:59:59Z
  - { as: di, query: '{ grant(id: "r3") { state } }', expect: { grant: { state: PENDING } } }
  - clock: 2030-01-14T09:00:00Z
  - { as: di, query: '{ grant(id: "r3") { endReason depth } }', expect: { grant: { endReason: EXPIRED, depth: 1 } } }
  - { as: ana, approve: { id: r3 }, refused: INVALID }
