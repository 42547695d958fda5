name: Rules that change, and things that are removed
start: 2030-01-07T09:00:00Z
policy:
  permissions: { p: {}, q: {}, j: {}, risky: { sensitivity: MEDIUM } }
  roles:
    junior: { permissions: [j] }
    boss: { juniors: [junior], permissions: [p, q, risky] }
    vetted: {}
    banned: {}
  users: { ana: { roles: [boss] }, ben: { roles: [vetted] }, cai: { roles: [vetted] }, dee: {}, eli: {} }
  groups: { team: { users: [cai, dee] }, circle: { users: [cai, dee] } }
  delegationRules:
    lend: { from: boss, maxDepth: 3, recipients: [USER, GROUP], modes: [GRANT, TRANSFER], except: [risky] }
steps:
  - { as: ana, delegate: { id: a1, to: [{ user: ben }], roles: [boss], furtherSteps: 2, validity: { for: P10D } } }
  - { as: ben, delegate: { id: a2, to: [{ group: team }], permissions: [p], validity: { for: P2D } } }
  # Each thing that a rule may stop allowing.
  - applyPolicy: { document: { delegationRules: { lend: { from: boss, maxDepth: 3, except: [risky] } } } }
    dryRun: true
    expect: { ended: [{ id: a2, endReason: RULE_WITHDRAWN }] }
  - applyPolicy: { document: { delegationRules: { lend: { from: boss, maxDepth: 2, recipients: [USER, GROUP] } } } }
    dryRun: true
    expect: { ended: [{ id: a1, endReason: RULE_WITHDRAWN }, { id: a2, endReason: SOURCE_LOST }] }
  - applyPolicy: { document: { delegationRules: { lend: { from: boss, maxDepth: 3, recipients: [USER, GROUP], maxDuration: P9D } } } }
    dryRun: true
    expect: { ended: [{ id: a1, endReason: RULE_WITHDRAWN }, { id: a2 }] }
  - applyPolicy: { document: { delegationRules: { lend: { from: boss, maxDepth: 3, recipients: [USER, GROUP], what: { permissions: [p, q, j] } } } } }
    dryRun: true
    expect: { ended: [{ id: a1, endReason: RULE_WITHDRAWN }, { id: a2 }] }
  - applyPolicy: { document: { delegationRules: { lend: { from: vetted, what: { roles: [boss] }, maxDepth: 3, recipients: [USER, GROUP] } } } }
    dryRun: true
    expect: { ended: [{ id: a1, endReason: RULE_WITHDRAWN }, { id: a2 }] }
  # These are asked only of a request.
  - applyPolicy: { document: { delegationRules: { lend: { from: boss, maxDepth: 3, recipients: [USER, GROUP], whole: true, maxWidth: 1, maxLead: PT1S, by: { allOf: [banned] } } } } }
    dryRun: true
    expect: { ended: [] }
  # A new exception joins what carries it through a role, and ends what names it. It stays when the rule drops it.
  - applyPolicy: { document: { delegationRules: { lend: { from: boss, maxDepth: 3, recipients: [USER, GROUP], except: [q, risky] } } } }
    expect: { changed: [{ id: a1 }], ended: [] }
  - applyPolicy: { document: { delegationRules: { lend: { from: boss, maxDepth: 3, recipients: [USER, GROUP] } } } }
    expect: { changed: [], ended: [] }
  - { allow: { ben: [p] }, deny: { ben: [q, risky] } }
  - { as: ana, revoke: { id: a1 } }
  - { as: ana, delegate: { id: b1, to: [{ user: ben }], permissions: [p, q] } }
  - applyPolicy: { document: { delegationRules: { lend: { from: boss, except: [q] } } } }
    expect: { ended: [{ id: b1, endReason: RULE_WITHDRAWN }] }
  # It also catches a permission that the role gains later.
  - { as: ana, delegate: { id: b2, to: [{ user: ben }], roles: [junior] } }
  - grantPermission: { role: junior, permission: q }
  - { allow: { ben: [j] }, deny: { ben: [q] } }
  - revokePermission: { role: junior, permission: q }
  - { as: ana, revoke: { id: b2 } }

  # A rule's `onwardTo` binds as it stood, and keeps the name of a group that is removed.
  - applyPolicy: { document: { delegationRules: { lend: { from: boss, maxDepth: 3, onwardTo: { groups: [circle] } } } } }
  - { as: ana, delegate: { id: c1, to: [{ user: ben }], permissions: [p], furtherSteps: 2 } }
  - applyPolicy: { document: { delegationRules: { lend: { from: boss, maxDepth: 3, onwardTo: { allOf: [banned] } } } } }
    expect: { ended: [] }
  - { as: ben, delegate: { to: [{ user: eli }], permissions: [p] }, refused: PREREQUISITE_UNMET }
  - { as: ben, delegate: { id: c2, to: [{ user: cai }], permissions: [p] } }
  - { applyPolicy: { document: { groups: { circle: null } } }, expect: { ended: [{ id: c2, endReason: UNQUALIFIED }] } }
  - { as: ben, delegate: { to: [{ user: cai }], permissions: [p] }, refused: PREREQUISITE_UNMET }
  - { applyPolicy: { document: { roles: { banned: null } } }, refused: IN_USE }
  - { as: ana, revoke: { id: c1 } }

  # Trust, and a qualifying assignment's end, take effect at once. A gap does not.
  - applyPolicy: { document: { delegationRules: { lend: { from: boss, maxDepth: 3, to: { anyOf: [vetted] }, onLapse: LOCAL } } } }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [boss] }, refused: NOT_TRUSTED }
  - recordFeedback: { user: ben, kind: RECOMMENDATION, score: 0.5 }
  - { as: ana, delegate: { id: d1, to: [{ user: ben }], roles: [boss] } }
  - { recordFeedback: { user: ben, kind: EXPERIENCE, score: 0.4, weight: 2 }, expect: { ended: [{ id: d1, endReason: UNQUALIFIED }] } }
  - { query: '{ user(id: "ben") { trust { value trend level } } }', expect: { user: { trust: { value: 0.44, trend: 0, level: LOW } } } }
  - { recordFeedback: { user: ben, kind: EXPERIENCE, score: 1.1 }, refused: INVALID }
  - { recordFeedback: { user: ben, kind: EXPERIENCE, score: 1, weight: 0 }, refused: INVALID }
  - assign: { to: { user: dee }, role: vetted, mobile: false }
  - { as: ana, delegate: { to: [{ user: dee }], permissions: [p] }, refused: PREREQUISITE_UNMET }
  - assign: { to: { user: eli }, role: vetted, validity: { periods: [{ until: 2030-01-08T00:00:00Z }, { from: 2030-01-09T00:00:00Z, until: 2030-01-10T00:00:00Z }] } }
  - { as: ana, delegate: { id: d2, to: [{ user: eli }], permissions: [p], furtherSteps: 1 } }
  - { as: eli, delegate: { id: d3, to: [{ user: cai }], permissions: [p] } }
  - { allow: { eli: [p] }, at: 2030-01-08T12:00:00Z }
  - { allow: { cai: [p] }, deny: { eli: [p] }, at: 2030-01-10T00:00:00Z }
  - clock: 2030-01-11T00:00:00Z
  - { assign: { to: { user: eli }, role: vetted }, expect: { ended: [], changed: [] } }
  - query: '{ a: grant(id: "d2") { endReason } b: grant(id: "d3") { state depth } }'
    expect: { a: { endReason: UNQUALIFIED }, b: { state: ACTIVE, depth: 1 } }

  # Rebinding asks for no new consent, and keeps the condition.
  - applyPolicy: { document: { delegationRules: { lend: null, other: { from: boss, acceptance: true } } } }
    dryRun: true
    expect: { ended: [{ id: d3, endReason: RULE_WITHDRAWN }] }
  - applyPolicy: { document: { delegationRules: { lend: null, other: { from: boss, when: context.ok } } } }
    dryRun: true
    expect: { ended: [{ id: d3, endReason: RULE_WITHDRAWN }] }
  - applyPolicy: { document: { delegationRules: { lend: null, other: { from: boss, to: { noneOf: [vetted] } } } } }
    dryRun: true
    expect: { ended: [{ id: d3, endReason: RULE_WITHDRAWN }] }
  - applyPolicy: { document: { delegationRules: { lend: null, other: { from: boss, recipients: [USER, GROUP, ROLE], maxDepth: 2 } } } }
    expect: { ended: [] }

  # What is removed is dropped from what grants give, and does not come back with its name.
  - { as: ana, delegate: { id: e1, to: [{ user: dee }], roles: [junior], permissions: [q, p] } }
  - { as: ana, delegate: { id: e2, to: [{ role: junior }], permissions: [p] } }
  - assign: { id: e3, to: { user: eli }, role: junior }
  - applyPolicy: { document: { roles: { junior: null }, permissions: { q: null } } }
    expect: { changed: [{ id: e1, roles: [], permissions: [{ id: p }] }], ended: [{ id: e2, endReason: HOLDER_REMOVED }, { id: e3, endReason: UNASSIGNED }] }
  - applyPolicy: { document: { permissions: { q: {} }, roles: { junior: { permissions: [j] }, boss: { juniors: [junior], permissions: [p, q] } } } }
  - { allow: { dee: [p] }, deny: { dee: [q, j] } }
  # Removing the delegator ends their tree.
  - applyPolicy: { document: { users: { ana: null } } }
    expect: { ended: [{ id: d3, endReason: SOURCE_LOST }, { id: e1, endReason: SOURCE_LOST }, { id: user:ana/boss, endReason: HOLDER_REMOVED }] }
  - query: '{ grant(id: "e1") { path { id holder { ... on User { id } } } ... on Delegation { delegator { id } } } }'
    expect: { grant: { path: [{ holder: { id: ana } }, { id: e1 }], delegator: { id: ana } } }
