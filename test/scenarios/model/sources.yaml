name: Choosing sources, spreading, and everything
start: 2030-01-07T09:00:00Z
policy:
  permissions: { a1: {}, a2: {}, b1: {}, b2: {}, c1: {}, j1: {}, x: {}, y: {}, secret: { delegable: false } }
  abilities: { xy: { permissions: [x, y] } }
  roles:
    junior: { permissions: [j1] }
    a: { juniors: [junior], permissions: [a1, a2, secret], abilities: [xy] }
    b: { permissions: [b1, b2] }
    c: { permissions: [c1] }
    vetted: {}
  users: { ana: { roles: [a, b, c] }, bob: { roles: [a] }, ben: {}, cai: {}, dee: { roles: [vetted] }, eli: {} }
  delegationRules:
    lend-a: { from: a, maxDepth: 4 }
    lend-b: { from: b, maxWidth: 2 }
steps:
  # Items that no one grant has are spread, and named by recipient and then by source.
  - as: ana
    delegate: { id: s, to: [{ user: cai }, { user: ben }], permissions: [b1, a1], roles: [junior] }
    dryRun: true
    expect:
      created:
        - { id: s/1, holder: { id: cai }, source: { id: user:ana/a }, roles: [{ id: junior }], permissions: [{ id: a1 }] }
        - { id: s/2, holder: { id: cai }, source: { id: user:ana/b }, roles: [], permissions: [{ id: b1 }] }
        - { id: s/3, holder: { id: ben }, source: { id: user:ana/a } }
        - { id: s/4, holder: { id: ben }, source: { id: user:ana/b } }
  # All or none. Each recipient sees the delegations made for those before.
  - { as: ana, delegate: { to: [{ user: ben }], permissions: [a1, c1] }, refused: NO_RULE }
  - { as: bob, delegate: { to: [{ user: ben }], permissions: [a1, b1] }, refused: NOT_HELD }
  - { as: ana, delegate: { to: [{ user: ben }, { user: cai }, { user: dee }], permissions: [b1] }, refused: WIDTH_EXCEEDED }
  - deny: { ben: [a1, b1] }
  # A named source is never spread.
  - { as: ana, delegate: { source: user:ana/a, to: [{ user: ben }], permissions: [a1, b1] }, refused: NOT_HELD }
  # An exception that concerns one part of a spread request is no fault in the other.
  - { as: ana, delegate: { id: t, to: [{ user: ben }], roles: [a, b], except: [b2] } }
  - { query: '{ whatCan(user: "ben") }', expect: { whatCan: [a1, a2, b1, j1, x, y] } }
  - { as: ana, revoke: { id: t/1 } }
  - { as: ana, revoke: { id: t/2 } }

  # The shallowest source, then the oldest, among those that can pass the request.
  - { as: bob, delegate: { id: z-old, to: [{ user: cai }], roles: [a], furtherSteps: 2 } }
  - { as: cai, delegate: { id: deep, to: [{ user: ben }], roles: [a], furtherSteps: 1 } }
  - { as: bob, delegate: { id: stuck, to: [{ user: ben }], roles: [a] } }
  - { as: bob, delegate: { id: z-first, to: [{ user: ben }], permissions: [a1], furtherSteps: 1 } }
  - { as: ana, delegate: { id: a-second, to: [{ user: ben }], permissions: [a1, a2], furtherSteps: 1 } }
  - { as: ben, delegate: { to: [{ user: eli }], permissions: [a1] }, dryRun: true, expect: { created: [{ source: { id: z-first } }] } }
  - { as: ben, delegate: { to: [{ user: eli }], permissions: [a1, a2] }, dryRun: true, expect: { created: [{ source: { id: a-second } }] } }
  - { as: ben, delegate: { to: [{ user: eli }], permissions: [a1, j1] }, dryRun: true, expect: { created: [{ source: { id: deep } }] } }
  # A source that would make a cycle is passed over.
  - { as: ben, delegate: { to: [{ user: bob }], permissions: [a1] }, dryRun: true, expect: { created: [{ source: { id: a-second } }] } }
  - { check: { user: ben, permission: a1 }, expect: { via: { id: stuck } } }
  # Sources that would be refused are skipped.
  - as: ben
    delegate: { id: all, to: [{ user: bob }], everything: true }
    dryRun: true
    expect: { created: [{ id: all, source: { id: a-second }, roles: [], permissions: [{ id: a1 }, { id: a2 }] }] }
  - { as: eli, delegate: { to: [{ user: bob }], everything: true }, refused: true }

  # Everything names the topmost roles, and nothing that they already bring.
  - as: ana
    delegate: { id: e1, to: [{ user: eli }], everything: true }
    dryRun: true
    expect:
      created:
        - { id: e1/1, roles: [{ id: a }], abilities: [], permissions: [] }
        - { id: e1/2, roles: [{ id: b }], abilities: [], permissions: [] }
  - { as: ana, delegate: { id: e2, source: user:ana/b, to: [{ user: eli }], everything: true }, dryRun: true, expect: { created: [{ id: e2 }] } }
  - applyPolicy:
      document:
        delegationRules:
          lend-a: { from: a, maxDepth: 4, what: { roles: [junior], abilities: [xy], permissions: [a1, a2, secret] } }
          lend-b: { from: b, to: { allOf: [vetted] }, except: [b2] }
  - as: ana
    delegate: { id: e3, to: [{ user: eli }], everything: true }
    dryRun: true
    expect: { created: [{ id: e3, roles: [{ id: junior }], abilities: [{ id: xy }], permissions: [{ id: a1 }, { id: a2 }] }] }
  - { as: ana, delegate: { id: e4, to: [{ user: dee }], everything: true, except: [a2] } }
  - { query: '{ whatCan(user: "dee") }', expect: { whatCan: [a1, b1, j1, x, y] } }
  - applyPolicy: { document: { delegationRules: { lend-a: { from: a, whole: true, what: { roles: [junior], permissions: [a1] } } } } }
  - as: ana
    delegate: { to: [{ user: eli }], everything: true }
    dryRun: true
    expect: { created: [{ roles: [{ id: junior }], abilities: [], permissions: [] }] }

  # What is left of a role with an exception goes on as its whole juniors and loose permissions.
  - applyPolicy: { document: { users: { fay: {}, gil: {} }, delegationRules: { lend-a: { from: a, maxDepth: 2 } } } }
  - { as: ana, delegate: { id: cut, to: [{ user: fay }], roles: [a], except: [a2], furtherSteps: 1 } }
  - { as: fay, delegate: { to: [{ user: gil }], everything: true }, expect: { created: [{ roles: [{ id: junior }] }] } }
  - { query: '{ whatCan(user: "gil") }', expect: { whatCan: [a1, j1, x, y] } }

  # Candidates would be given it, and lack some of it in its scope.
  - applyPolicy: { document: { users: { hob: {}, ida: {} }, delegationRules: { lend-c: { from: c, to: { noneOf: [vetted, a] } } } } }
  - assign: { to: { user: hob }, role: c, scope: eu }
  - assign: { to: { user: ida }, role: c }
  - as: ana
    query: '{ all: candidates(input: { roles: ["c"] }) { nodes { id } } eu: candidates(input: { roles: ["c"], scope: "eu/x" }) { totalCount } }'
    expect: { all: { nodes: [{ id: ben }, { id: cai }, { id: eli }, { id: fay }, { id: gil }, { id: hob }] }, eu: { totalCount: 5 } }

  # A chosen id makes a request repeatable, with or without its defaults spelt out.
  - { as: ana, delegate: { id: r, to: [{ user: ben }, { user: cai }], roles: [c] } }
  - as: ana
    delegate: { id: r, to: [{ user: ben }, { user: cai }], roles: [c], mode: GRANT, furtherSteps: 0, everything: false }
    expect: { created: [{ id: r/1 }, { id: r/2 }], changed: [], ended: [] }
  - { as: ida, delegate: { id: r, to: [{ user: ben }, { user: cai }], roles: [c] }, refused: ALREADY_EXISTS }
  - { as: ana, delegate: { id: r, to: [{ user: ben }], roles: [c] }, refused: ALREADY_EXISTS }
  - { as: ana, delegate: { id: r/2, to: [{ user: ben }], roles: [c] }, refused: ALREADY_EXISTS }
  - { assign: { id: r, to: { user: ben }, role: c }, refused: ALREADY_EXISTS }
  - { as: ana, delegate: { id: q/2, to: [{ user: ben }], roles: [c] } }
  - { as: ana, revoke: { id: q/2 } }
  - { as: ana, delegate: { id: q, to: [{ user: ben }, { user: cai }], roles: [c] }, refused: ALREADY_EXISTS }
  - { assign: { id: once, to: { user: ben }, role: c, validity: { for: PT1H } } }
  - clock: 2030-01-07T11:00:00Z
  - { assign: { id: once, to: { user: ben }, role: c, validity: { for: PT1H } }, expect: { created: [{ id: once, endReason: EXPIRED }], ended: [] } }
  # A refusal or a dry run uses up no id.
  - { as: ana, delegate: { id: s, to: [{ user: dee }], roles: [c] }, refused: PREREQUISITE_UNMET }
  - { as: ana, delegate: { id: s, to: [{ user: ben }], roles: [c] } }
