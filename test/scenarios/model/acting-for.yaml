name: Acting for someone who has more than the caller may pass on
start: 2030-01-07T09:00:00Z
policy:
  permissions: { a: {}, b: {} }
  roles: { alpha: { permissions: [a] }, beta: { permissions: [b] }, clerk: {} }
  users: { ana: { roles: [alpha, beta] }, sam: { roles: [clerk] }, bob: {}, ben: {}, eva: {} }
  assignments:
    bob-america: { to: { user: bob }, role: alpha, scope: us }
    bob-europe: { to: { user: bob }, role: alpha, scope: eu }
    eva-clerk: { to: { user: eva }, role: clerk, scope: eu }
  delegationRules:
    alphas: { from: alpha }
    betas: { from: beta }
  adminRules:
    office: { by: clerk, can: [DELEGATE_FOR], over: { roles: [alpha] } }
steps:
  # `everything` passes over a source that meets a refusal, whatever the reason.
  - { as: sam, delegate: { onBehalfOf: ana, to: [{ user: ben }], everything: true }, expect: { created: [{ roles: [{ id: alpha }] }] } }
  - { allow: { ben: [a] }, deny: { ben: [b] } }
  - { as: eva, delegate: { onBehalfOf: bob, to: [{ user: ben }], everything: true }, expect: { created: [{ scope: eu }] } }
  - { as: eva, delegate: { onBehalfOf: ana, to: [{ user: ben }], everything: true }, refused: NOT_AUTHORIZED }
