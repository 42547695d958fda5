name: EDIT_ROLES adds and removes roles inside a domain, and nobody gains a permission by it
start: 2030-01-07T09:00:00Z
policy:
  permissions: { code:read: {}, code:push: {}, code:ship: {}, code:sign: {}, pay:read: {} }
  roles:
    dev: { permissions: [code:read, code:push] }
    lead:
      juniors: [dev]
      permissions: [code:sign]
      immobile: [code:sign]
      conditional: { code:ship: context.green == true }
    payroll: { permissions: [pay:read] }
  users: { ana: { roles: [lead] }, ben: { roles: [dev] }, cy: { roles: [payroll] } }
  adminRules:
    own-team: { by: lead, can: [EDIT_ROLES, ASSIGN], over: { domain: lead } }
  delegationRules:
    not-for-interns: { from: payroll, to: { noneOf: [dev] }, recipients: [ROLE] }
steps:
  - as: ana
    addRole: { id: intern, seniors: [dev], permissions: [code:read] }
  - as: ana
    assign: { id: trial, to: { user: cy }, role: intern }
  - allow: { cy: [code:read] }
  # The same by a policy, here between two roles.
  - as: ana
    applyPolicy:
      document:
        roles:
          reviewer: { juniors: [intern], permissions: [code:push] }
          dev: { juniors: [reviewer], permissions: [code:read, code:push] }
  - query: '{ role(id: "reviewer") { seniors { id } juniors { id } } }'
    expect: { role: { seniors: [{ id: dev }], juniors: [{ id: intern }] } }

  - as: ben
    addRole: { id: x, seniors: [dev] }
    refused: NOT_AUTHORIZED
  - as: ana
    addRole: { id: x, seniors: [payroll] }
    refused: NOT_AUTHORIZED
  - as: ana
    putRole: { id: x, permissions: [code:read] }
    refused: NOT_AUTHORIZED
  - as: ana
    addRole: { id: dev, seniors: [lead] }
    refused: ALREADY_EXISTS
  # Each would give the senior more: a permission, a role, a mobile permission, or one free of its condition.
  - as: ana
    addRole: { id: x, seniors: [intern], permissions: [code:push] }
    refused: NOT_AUTHORIZED
  - as: ana
    addRole: { id: x, seniors: [lead], juniors: [payroll] }
    refused: NOT_AUTHORIZED
  - as: ana
    addRole: { id: x, seniors: [lead], permissions: [code:sign] }
    refused: NOT_AUTHORIZED
  - as: ana
    addRole: { id: x, seniors: [lead], permissions: [code:ship] }
    refused: NOT_AUTHORIZED
  - as: ana
    addRole: { id: x, seniors: [lead], permissions: [locum:admin] }
    refused: NOT_AUTHORIZED
  - as: ana
    addRole: { id: x, seniors: [lead], conditional: [{ permission: code:ship, when: context.green == true }] }
    dryRun: true
  - as: ana
    putRole: { id: intern, permissions: [code:read, code:push] }
    refused: NOT_AUTHORIZED
  - as: ana
    applyPolicy: { document: { roles: { intern: null }, users: { ana: { roles: [payroll] } } } }
    refused: NOT_AUTHORIZED

  - as: ana
    removeRole: { id: lead }
    refused: NOT_AUTHORIZED
  - as: ana
    removeRole: { id: payroll }
    refused: NOT_AUTHORIZED
  - as: ana
    removeRole: { id: dev }
    refused: IN_USE
  - as: ana
    applyPolicy: { document: { roles: { intern: null } } }
    expect: { ended: [{ id: trial, endReason: UNASSIGNED }] }

  # Without the role in between she would no longer be in one that a `noneOf` names, and a loan would reach her.
  - applyPolicy:
      document:
        roles: { reviewer: { juniors: [junior] }, junior: {} }
        delegationRules: { not-for-interns: { from: payroll, to: { noneOf: [junior] }, recipients: [ROLE] } }
  - as: cy
    delegate: { to: [{ role: lead }], roles: [payroll] }
  - as: ana
    removeRole: { id: reviewer }
    refused: NOT_AUTHORIZED
  - deny: { ana: [pay:read] }
