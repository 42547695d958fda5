name: One recipient's refusal hides no candidate
policy:
  roles: { clerk: {}, cashier: {}, manager: { juniors: [clerk] }, director: { juniors: [manager, cashier] }, officer: {} }
  users: { ana: { roles: [director] }, ben: {}, fay: { roles: [officer] } }
  delegationRules: { r1: { from: director }, r3: { from: cashier, approver: clerk } }
  adminRules: { m1: { by: officer, can: [DELEGATE_FOR], over: { range: { junior: clerk, senior: director } } } }
start: 2030-01-07T09:00:00Z
steps:
  - { as: fay, delegate: { to: [{ user: ben }], everything: true, onBehalfOf: ana }, dryRun: true }
  - as: fay
    query: '{ candidates(input: { everything: true, onBehalfOf: "ana" }) { nodes { id } } }'
    expect: { candidates: { nodes: [{ id: ben }] } }
