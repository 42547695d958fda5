name: What is reported, and what a handover asks
start: 2030-01-07T09:00:00Z
policy:
  permissions: { p: {}, j: {}, own: { delegable: false, requires: to.attrs.ok == true }, z: {} }
  roles: { junior: { permissions: [j] }, lead: { juniors: [junior], permissions: [p] }, owner: { permissions: [own] }, board: {}, clerk: {}, zed: { permissions: [z] } }
  users: { ana: { roles: [lead, owner, zed] }, ben: {}, cai: {}, dee: {}, bea: { roles: [board] }, sam: { roles: [clerk] } }
  groups: { team: { users: [bea, sam] } }
  delegationRules:
    lend: { from: lead, modes: [HANDOVER, GRANT], recipients: [USER, GROUP], blocks: true }
    owning: { from: owner, modes: [HANDOVER], approver: board }
    long: { from: zed, maxDuration: P9000Y }
steps:
  # The holder keeps what `only` names, so the grants that give it are listed.
  - { as: ana, delegate: { id: whole, to: [{ user: cai }], roles: [lead] } }
  - { as: ana, revoke: { id: whole, only: { permissions: [p] }, resilience: NEGATIVE }, dryRun: true, expect: { stillHeldVia: [{ id: whole }] } }
  - { as: ana, revoke: { id: whole } }
  - { as: ana, delegate: { id: both, to: [{ user: cai }], roles: [junior], permissions: [j] } }
  - { as: ana, revoke: { id: both, only: { roles: [junior] } }, dryRun: true, expect: { stillHeldVia: [{ id: both }] } }
  # Blocks are numbered in the order of `users`.
  - { as: ana, delegate: { id: team, to: [{ group: team }], roles: [junior] } }
  - as: ana
    revoke: { id: team, users: [sam, bea], resilience: NEGATIVE, blockId: n }
    dryRun: true
    expect: { blocks: [{ id: n/1, holder: { id: sam } }, { id: n/2, holder: { id: bea } }] }
  # Dee's own assignment is years away, so she lacks it tomorrow.
  - assign: { to: { user: dee }, role: lead, validity: { from: 2035-01-01T00:00:00Z } }
  - as: ana
    query: '{ candidates(input: { roles: ["lead"], validity: { for: "P1D" } }) { nodes { id } } }'
    expect: { candidates: { nodes: [{ id: bea }, { id: ben }, { id: cai }, { id: dee }, { id: sam }] } }
  # The heir must meet `requires` of all that he gets.
  - { as: ana, delegate: { to: [{ user: ben }], roles: [owner], mode: HANDOVER }, dryRun: true, refused: NOT_QUALIFIED }
  # No instant lies past the year 9999.
  - { as: ana, delegate: { to: [{ user: ben }], roles: [zed] }, expect: { created: [{ periods: [{ until: 9999-12-31T23:59:59.999Z }] }] } }
  # An open offer does not carry a built-in permission past an approver.
  - { as: ana, delegate: { id: offer, to: [{ user: ben }], roles: [lead], mode: HANDOVER } }
  - grantPermission: { role: lead, permission: locum:admin }
  - { as: ben, accept: { id: offer }, refused: NOT_DELEGABLE }
  - deny: { ben: [locum:admin] }
  # An undelegable permission is one fault, not two.
  - as: ana
    delegate: { source: user:ana/lead, to: [{ user: ben }], permissions: [locum:admin] }
    refused: NOT_DELEGABLE
    expect: { refusals: [{ code: NOT_DELEGABLE }] }
