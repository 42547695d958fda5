name: Admin rules, mobility and gaining by taking away
start: 2030-01-07T09:00:00Z
policy:
  permissions: { j: {}, m: {}, s: {}, side: {}, gift: {}, fixed: {} }
  abilities: { pair: { permissions: [j, m] } }
  roles:
    junior: { permissions: [j] }
    middle: { juniors: [junior], permissions: [m] }
    senior: { juniors: [middle], permissions: [s, j, fixed], immobile: [fixed] }
    side: { permissions: [side] }
    probation: {}
    donor: { permissions: [gift] }
    hr: {}
    temp-hr: {}
    ops: {}
    clerk: {}
    basic: {}
    plus: { juniors: [basic] }
  users:
    hal: { roles: [hr, probation] }
    tim: { roles: [temp-hr] }
    oli: { roles: [ops, side] }
    sam: { roles: [clerk] }
    don: { roles: [donor, senior] }
    ben: { roles: [plus], attrs: { unit: a } }
    cai: {}
    dee: { roles: [junior, senior] }
  groups: { staff: { users: [ben, cai] }, everyone: { users: [hal, cai] } }
  delegationRules:
    giving: { from: donor, recipients: [ROLE, GROUP], to: { noneOf: [probation] } }
    seniors: { from: senior, maxDepth: 2 }
    hr-cover: { from: hr, coveringScope: true }
  adminRules:
    hiring: { by: hr, can: [ASSIGN, UNASSIGN], over: { range: { junior: junior, senior: senior, seniorOpen: true } }, to: { allOf: [basic] } }
    probations: { by: hr, can: [UNASSIGN], over: { roles: [probation] } }
    temps: { by: temp-hr, can: [ASSIGN, UNASSIGN], over: { roles: [basic] }, mobile: false, to: { where: "to.id != 'dee' && caller.id == 'tim'" } }
    catalogue: { by: ops, can: [GRANT_PERMISSION, REVOKE_PERMISSION, EDIT_HIERARCHY], over: { roles: [middle, senior, side] } }
    office: { by: clerk, can: [DELEGATE_FOR], over: { roles: [middle] } }
steps:
  - { as: hal, assign: { to: { user: ben }, role: middle }, dryRun: true }
  - { as: hal, assign: { to: { user: ben }, role: senior }, refused: NOT_AUTHORIZED }
  - { as: hal, assign: { to: { user: cai }, role: middle }, refused: PREREQUISITE_UNMET }
  - { as: hal, assign: { to: { group: staff }, role: middle }, refused: PREREQUISITE_UNMET }
  - { assign: { to: { role: basic }, role: middle }, refused: INVALID }
  # An immobile membership qualifies for nothing, and an explicit one outweighs an inherited mobile one.
  - { as: tim, assign: { to: { user: ben }, role: basic }, refused: NOT_AUTHORIZED }
  - { as: tim, assign: { to: { user: dee }, role: basic, mobile: false }, refused: PREREQUISITE_UNMET }
  - { as: hal, assign: { to: { user: ben }, role: junior } }
  - { as: tim, assign: { to: { user: ben }, role: basic, mobile: false } }
  - { as: hal, assign: { to: { user: ben }, role: middle }, refused: PREREQUISITE_UNMET }
  - { as: hal, unassign: { from: { user: ben }, role: junior } }
  - assign: { to: { user: ben }, role: basic, scope: eu }
  - { as: tim, unassign: { from: { user: ben }, role: basic }, refused: NOT_AUTHORIZED }
  - { as: hal, assign: { to: { user: ben }, role: middle }, dryRun: true }
  # STRONG names the seniors too, all or none.
  - assign: { to: { user: dee }, role: basic }
  - { as: hal, unassign: { from: { user: dee }, role: junior, dominance: STRONG }, refused: NOT_AUTHORIZED }
  - { unassign: { from: { user: dee }, role: middle }, refused: NOT_FOUND }
  - { unassign: { from: { user: dee }, role: junior, scope: eu }, refused: NOT_FOUND }
  - { unassign: { from: { user: dee }, role: middle, dominance: STRONG }, dryRun: true, expect: { ended: [{ id: user:dee/senior, endReason: UNASSIGNED }] } }

  # Ending his own probation would let a delegation reach Hal, or free him from a block.
  - { as: don, delegate: { id: gift, to: [{ role: hr }], roles: [donor] } }
  - { as: hal, unassign: { from: { user: hal }, role: probation }, refused: NOT_AUTHORIZED }
  - { as: don, revoke: { id: gift } }
  - assign: { to: { user: hal }, role: side }
  - suspend: { id: b, holder: { role: probation }, items: { permissions: [side] } }
  - { as: hal, unassign: { from: { user: hal }, role: probation }, refused: NOT_AUTHORIZED }
  - liftBlock: { id: b }
  - { as: hal, unassign: { from: { user: hal }, role: probation }, dryRun: true }

  # The catalogue.
  - { as: oli, grantPermission: { role: middle, permission: s }, dryRun: true }
  - { as: oli, grantPermission: { role: middle, permission: fixed }, refused: true }
  - { as: oli, grantPermission: { role: middle, ability: pair }, refused: NOT_AUTHORIZED }
  - { as: oli, grantPermission: { role: side, permission: s }, refused: NOT_AUTHORIZED }
  - { as: oli, revokePermission: { role: senior, permission: j, dominance: STRONG }, refused: NOT_AUTHORIZED }
  - { as: oli, revokePermission: { role: senior, permission: m }, refused: NOT_FOUND }
  - { as: oli, revokePermission: { role: senior, permission: m, dominance: STRONG }, dryRun: true }
  - { as: oli, addJunior: { senior: middle, junior: senior }, refused: CYCLE }
  - { as: oli, addJunior: { senior: senior, junior: middle } }
  - { as: oli, addJunior: { senior: senior, junior: side }, dryRun: true }
  - { as: oli, removeJunior: { senior: middle, junior: junior }, refused: NOT_AUTHORIZED }
  - { as: oli, removeJunior: { senior: senior, junior: side }, refused: NOT_FOUND }
  - { addMember: { group: staff, member: { group: staff } }, refused: CYCLE }
  - { addMember: { group: staff, member: { role: side } }, refused: INVALID }
  - { removeMember: { group: staff, member: { user: dee } }, refused: NOT_FOUND }
  # Making a conditional permission unconditional is a gain.
  - applyPolicy: { document: { roles: { side: { permissions: [side], conditional: { s: context.ok == true } } } } }
  - { as: oli, grantPermission: { role: side, permission: s }, refused: NOT_AUTHORIZED }

  # Acting for someone: these roles or parts of them, and only what they could have done.
  - { as: sam, delegate: { onBehalfOf: don, to: [{ user: cai }], roles: [senior] }, refused: NOT_AUTHORIZED }
  - { as: sam, delegate: { onBehalfOf: don, to: [{ user: cai }], permissions: [s] }, refused: NOT_AUTHORIZED }
  - { as: sam, delegate: { onBehalfOf: ben, to: [{ user: cai }], roles: [middle] }, refused: NOT_HELD }
  - { as: sam, delegate: { onBehalfOf: don, to: [{ user: sam }], roles: [middle] }, refused: CYCLE }
  - { as: ben, delegate: { onBehalfOf: don, to: [{ user: cai }], roles: [middle] }, refused: NOT_AUTHORIZED }
  - { as: don, delegate: { onBehalfOf: don, to: [{ user: cai }], roles: [middle] }, dryRun: true }
  - { as: sam, delegate: { id: for, onBehalfOf: don, to: [{ user: cai }], permissions: [m, j] } }
  # Sam is upstream only for reach, cycles and actors.
  - { deny: { cai: [m] }, onBehalfOf: sam }
  - { as: sam, revoke: { id: for }, refused: NOT_AUTHORIZED }
  - updateUser: { id: sam, disabled: true }
  - allow: { cai: [m] }
  - updateUser: { id: don, disabled: true }
  - { delegate: { onBehalfOf: don, to: [{ user: cai }], roles: [middle] }, refused: NOT_AUTHORIZED }

  # Power goes only to someone whose administrative scope holds what it administers.
  - { as: hal, delegate: { to: [{ user: dee }], roles: [hr] }, refused: PREREQUISITE_UNMET }
  - applyPolicy: { document: { adminRules: { probations: null } } }
  - { as: hal, delegate: { id: power, to: [{ user: dee }], roles: [hr] } }
  - { as: dee, assign: { to: { user: ben }, role: middle }, dryRun: true }
  - { unassign: { from: { user: dee }, role: senior }, expect: { ended: [{ id: power, endReason: UNQUALIFIED }, {}] } }
