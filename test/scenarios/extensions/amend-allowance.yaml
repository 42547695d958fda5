name: Amending adds nothing to an allowance
policy:
  permissions: { search: {}, print: {} }
  roles: { finder: { permissions: [search] }, printer: { permissions: [print] } }
  users: { ana: { roles: [finder, printer] }, ben: {}, cy: {} }
  delegationRules: { finding: { from: finder }, printing: { from: printer } }
start: 2030-01-07T09:00:00Z
steps:
  - { as: ana, delegate: { id: job, to: [{ user: ben }], permissions: [search], allowance: { uses: 2 } } }
  - startUse: { id: u1, user: ben, permission: search }
  - { as: ana, amend: { id: job, to: [{ user: cy }], add: { permissions: [print] } } }
  - { as: ana, revoke: { id: job/1 } }
  - startUse: { id: u2, user: cy, permission: print }
  - { startUse: { id: u3, user: cy, permission: search }, refused: ALLOWANCE_USED_UP }
  - deny: { ben: [print] }
