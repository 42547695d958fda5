name: A tree shares an allowance, and nothing that reshapes the tree multiplies or refills it
start: 2030-01-07T09:00:00Z
policy:
  permissions: { pay: {}, file: {} }
  roles: { payer: { permissions: [pay] }, filer: { permissions: [file] } }
  users: { ana: { roles: [payer, filer] }, ben: {}, cy: {}, di: {}, ed: {}, heir: {}, fay: {}, gus: {} }
  delegationRules:
    paying: { from: payer, maxDepth: 3, modes: [GRANT, HANDOVER] }
    filing: { from: filer, requestable: true }
steps:
  - as: ana
    delegate: { id: top, to: [{ user: ben }], roles: [payer], furtherSteps: 2, allowance: { uses: 5, amount: 0.6 } }
  - as: ben
    delegate: { id: sub, to: [{ user: cy }, { user: di }], roles: [payer], allowance: { amount: 1000 } }

  # As doubles, 0.1 + 0.2 + 0.3 is more than 0.6.
  - startUse: { id: u1, user: cy, permission: pay, amount: 0.1 }
  - { startUse: { id: u2, user: di, permission: pay, amount: 0.6 }, refused: ALLOWANCE_USED_UP }
  - { startUse: { id: u2, user: di, permission: pay }, refused: INVALID, expect: { refusals: [{ path: [amount] }] } }
  - { startUse: { id: u2, user: di, permission: pay, amount: 0.5 }, dryRun: true }

  # Shortened, lengthened, spliced out and handed over: it is the same allowance throughout.
  - { as: ana, changeValidity: { id: top, validity: { for: P7D }, propagation: LOCAL } }
  - { as: ana, changeValidity: { id: top, validity: { for: P70D } } }
  - startUse: { id: u2, user: ben, permission: pay, amount: 0.2 }
  - { as: ana, revoke: { id: top, propagation: LOCAL } }
  - { as: ana, delegate: { id: moved, to: [{ user: heir }], roles: [payer], mode: HANDOVER } }
  - { as: heir, accept: { id: moved } }
  - query: '{ grant(id: "sub/2") { allowances { id usesLeft amountSpent amountLeft } } }'
    expect:
      grant:
        allowances:
          - { id: sub/2, usesLeft: null, amountSpent: 0, amountLeft: 1000 }
          - { id: top, usesLeft: 3, amountSpent: 0.3, amountLeft: 0.3 }

  # The use that takes the last of it is not cut off for that.
  - { startUse: { id: u3, user: di, permission: pay, amount: 0.3, open: true }, expect: { use: { open: true } } }
  - { startUse: { id: u4, user: cy, permission: pay, amount: 0 }, refused: ALLOWANCE_USED_UP }
  - check: { user: cy, permission: pay }
    expect: { allowed: false, misses: [{ grant: { id: sub/1 }, reason: ALLOWANCE_USED_UP }] }
  - { query: '{ whatCanAnywhere(user: "cy") }', expect: { whatCanAnywhere: [] } }
  - allow: { heir: [pay] }

  # The next grant takes over.
  - { as: heir, delegate: { id: more, to: [{ user: cy }], roles: [payer], allowance: { uses: 1 } } }
  - { startUse: { id: u4, user: cy, permission: pay }, expect: { use: { via: { id: more } } } }
  - deny: { cy: [pay] }

  # One request that draws on two sources gives its recipient one allowance.
  - assign: { to: { user: ana }, role: payer }
  - { as: ana, delegate: { id: both, to: [{ user: ed }], roles: [payer, filer], allowance: { uses: 1 } } }
  - startUse: { id: u5, user: ed, permission: file }
  - deny: { ed: [pay, file] }

  # Those whom an amendment adds draw on the allowance that there is.
  - { as: ana, delegate: { id: team, to: [{ user: fay }], roles: [filer], allowance: { uses: 2 } } }
  - startUse: { id: u6, user: fay, permission: file }
  - { as: ana, amend: { id: team, to: [{ user: gus }], add: { roles: [payer] } } }
  - startUse: { id: u7, user: gus, permission: pay }
  - deny: { fay: [pay, file], gus: [pay, file] }

  # One that is asked for has its allowance once it is approved.
  - { as: ben, request: { id: asked, onBehalfOf: ana, roles: [filer], allowance: { uses: 1 } } }
  - { as: ana, approve: { id: asked } }
  - startUse: { id: u8, user: ben, permission: file }
  - deny: { ben: [file] }

  - as: ana
    delegate: { to: [{ user: ed }], roles: [payer], mode: HANDOVER, allowance: { uses: 1 } }
    refused: INVALID

  # One who is topped up passes on the new allowance, and not the older one that is spent.
  - { as: ana, delegate: { id: old, to: [{ user: di }], roles: [payer], furtherSteps: 1, allowance: { uses: 1 } } }
  - { startUse: { id: u9, user: di, permission: pay }, expect: { use: { via: { id: old } } } }
  - { as: ana, delegate: { id: new, to: [{ user: di }], roles: [payer], furtherSteps: 1, allowance: { uses: 1 } } }
  - { as: di, delegate: { to: [{ user: ed }], roles: [payer] }, expect: { created: [{ source: { id: new } }] } }
