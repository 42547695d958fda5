name: The policy says how feedback becomes trust, and for how long
policy:
  locum: 1
  trust: { alpha: 0.8, window: P30D }
  permissions: { vault: { sensitivity: HIGH } }
  roles: { keeper: { permissions: [vault] } }
  users: { ana: { roles: [keeper] }, ben: {}, cai: {} }
  groups: { night: {} }
  delegationRules:
    cover: { from: keeper, recipients: [USER, GROUP], maxDuration: P90D }
start: 2030-01-01T00:00:00Z
steps:
  - recordFeedback: { user: ben, kind: EXPERIENCE, score: 0.9 }
  - recordFeedback: { user: cai, kind: RECOMMENDATION, score: 0, weight: 9 }
  - clock: 2030-01-11T00:00:00Z
  - recordFeedback: { user: ben, kind: RECOMMENDATION, score: 0.4 }
  - recordFeedback: { user: cai, kind: RECOMMENDATION, score: 0.9 }
  - query: &ben '{ user(id: "ben") { trust { value level predicted } } }'
    expect: { user: { trust: { value: 0.8, level: HIGH, predicted: null } } }

  # On the 31st the first scores leave the window: ben falls below what the vault asks, and cai rises to it.
  - { as: ana, delegate: { id: d, to: [{ user: ben }], roles: [keeper] } }
  - { as: ana, delegate: { id: g, to: [{ group: night }], roles: [keeper] } }
  - addMember: { group: night, member: { user: cai } }
  - check: { user: ben, permission: vault }
    expect: { allowed: true, validUntil: 2030-01-31T00:00:00Z }
  - check: { user: cai, permission: vault }
    expect: { allowed: false, validUntil: 2030-01-31T00:00:00Z }
  - { allow: { cai: [vault] }, deny: { ben: [vault] }, at: 2030-01-31T00:00:00Z }
  - clock: 2030-01-31T00:00:00Z
  - query: '{ grant(id: "d") { endReason } }'
    expect: { grant: { endReason: UNQUALIFIED } }
  - { query: *ben, expect: { user: { trust: { value: 0.4, level: LOW } } } }

  # Nothing is forgotten: without the window the old scores count again, and an ended loan stays ended.
  - applyPolicy: { document: { trust: null } }
  - { query: *ben, expect: { user: { trust: { value: 0.7, level: HIGH } } } }
  - deny: { ben: [vault], cai: [vault] }

  # Four rising scores and a fall. With equal weights the rise decides, and with steep ones the fall.
  - recordFeedback: { user: ana, kind: EXPERIENCE, score: 0.1 }
  - recordFeedback: { user: ana, kind: EXPERIENCE, score: 0.3 }
  - recordFeedback: { user: ana, kind: EXPERIENCE, score: 0.5 }
  - query: '{ user(id: "ana") { trust { trend predicted } } }'
    expect: { user: { trust: { trend: 1, predicted: 0.7 } } }
  - recordFeedback: { user: ana, kind: EXPERIENCE, score: 0.9 }
  - recordFeedback: { user: ana, kind: EXPERIENCE, score: 0.7 }
  - applyPolicy: { document: { trust: { beta: 0 } } }
  - query: &trend '{ user(id: "ana") { trust { trend } } policy }'
    expect: { user: { trust: { trend: 1 } }, policy: { trust: { alpha: 0.6, beta: 0 } } }
  - applyPolicy: { document: { trust: { beta: 8 } } }
  - { query: *trend, expect: { user: { trust: { trend: -1 } } } }
  - { applyPolicy: { document: { trust: { alpha: 1.5 } } }, refused: INVALID }
  - { applyPolicy: { document: { trust: { windw: P1D } } }, refused: INVALID }
  - { as: ana, applyPolicy: { document: { trust: { alpha: 0 } } }, refused: NOT_AUTHORIZED }
