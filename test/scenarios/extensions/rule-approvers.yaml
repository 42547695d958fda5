name: A rule can ask for several approvers, each of whom meets a condition
start: 2030-01-07T09:00:00Z
policy:
  permissions: { funds:move: {} }
  roles: { treasurer: { permissions: [funds:move] }, director: {} }
  users:
    ana: { attrs: { unit: north }, roles: [treasurer] }
    ben: { attrs: { unit: north } }
    cy: { attrs: { unit: south } }
    dee: { attrs: { unit: north }, roles: [director] }
    eve: { attrs: { unit: north }, roles: [director] }
    fay: { attrs: { unit: south }, roles: [director] }
  groups: { both-units: { users: [ben, cy] } }
  delegationRules:
    two-keys:
      from: treasurer
      recipients: [USER, GROUP]
      modes: [GRANT, HANDOVER]
      approver:
        role: director
        where: approver.attrs.unit == delegator.attrs.unit && approver.attrs.unit == to.attrs.unit
        count: 2
steps:
  - query: "{ policy }"
    expect: { policy: { delegationRules: { two-keys: { approver: { role: director, count: 2 } } } } }
  - as: ana
    query: "{ delegationOptions { approver { id } approverCount } }"
    expect: { delegationOptions: [{ approver: { id: director }, approverCount: 2 }] }
  - as: ana
    delegate: { id: d1, to: [{ user: ben }], roles: [treasurer] }
  - as: fay
    query: "{ inbox { totalCount } }"
    expect: { inbox: { totalCount: 0 } }
  - as: fay
    approve: { id: d1 }
    refused: NOT_AUTHORIZED
  - as: dee
    approve: { id: d1 }
    expect: { changed: [{ state: PENDING, approvals: [{ by: { id: dee } }] }] }
  - as: dee
    approve: { id: d1 }
    refused: NOT_AUTHORIZED
  - as: dee
    query: '{ inbox { totalCount } grant(id: "d1") { ... on Delegation { actions } } }'
    expect: { inbox: { totalCount: 0 }, grant: { actions: [decline] } }
  - as: eve
    query: "{ inbox { nodes { id } } }"
    expect: { inbox: { nodes: [{ id: d1 }] } }
  - deny: { ben: [funds:move] }
  - as: eve
    approve: { id: d1 }
    expect: { changed: [{ state: ACTIVE }] }
  - allow: { ben: [funds:move] }

  # For a group, the condition must hold with each member as `to`.
  - as: ana
    delegate: { id: wide, to: [{ group: both-units }], roles: [treasurer] }
  - as: dee
    approve: { id: wide }
    refused: NOT_AUTHORIZED

  # A rule that asks for more is no home for what was approved by fewer.
  - applyPolicy:
      document:
        delegationRules:
          two-keys: null
          three-keys: { from: treasurer, approver: { role: director, count: 3 } }
    dryRun: true
    expect: { ended: [{ id: d1, endReason: RULE_WITHDRAWN }, { id: wide }] }

  # A delegation waits for what was asked when it was made, whatever its rule becomes.
  - as: ana
    delegate: { id: heir, to: [{ user: ben }], roles: [treasurer], mode: HANDOVER }
  - applyPolicy:
      document:
        delegationRules:
          two-keys: null
          one-key: { from: treasurer, modes: [GRANT, HANDOVER], approver: director }
    expect: { changed: [{ id: d1, rule: one-key }, { id: heir, rule: one-key, approverCount: 2 }] }
  - as: ben
    accept: { id: heir }
  # The operator stands in for one approver.
  - approve: { id: heir }
    expect: { changed: [{ state: PENDING, approvals: [{ by: null }] }] }
  - approve: { id: heir }
    refused: NOT_AUTHORIZED
  - as: fay
    approve: { id: heir }
    refused: NOT_AUTHORIZED
  - as: dee
    approve: { id: heir }
  - deny: { ana: [funds:move] }
    allow: { ben: [funds:move] }

  - putDelegationRule: { id: one-key, from: treasurer, approverCount: 2 }
    refused: INVALID
  - putDelegationRule: { id: one-key, from: treasurer, approver: director, approverWhere: subject.id == 'dee' }
    refused: INVALID
  - putDelegationRule: { id: one-key, from: treasurer, approver: director, approverCount: 2 }
  - query: '{ delegationRule(id: "one-key") { approver { id } approverCount approverWhere } }'
    expect: { delegationRule: { approver: { id: director }, approverCount: 2, approverWhere: null } }
  - removeRole: { id: director }
    refused: IN_USE
