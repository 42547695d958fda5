name: Constraints over time, and giving way
start: 2030-01-07T09:00:00Z
policy:
  permissions: { buy: {}, pay: {}, audit: {}, shared: {}, fly: {}, x: {}, y: {} }
  roles:
    buyer: { permissions: [buy, shared] }
    payer: { permissions: [pay, shared] }
    auditor: { permissions: [audit] }
    pilot: { permissions: [fly] }
    licensed: {}
    instructor: { juniors: [licensed] }
    staff: {}
    rx: { permissions: [x] }
    ry: { permissions: [y] }
  users:
    ana: { roles: [buyer] }
    bob: { roles: [payer] }
    aud: { roles: [auditor] }
    pia: { roles: [pilot, licensed] }
    xia: { roles: [rx] }
    yan: { roles: [ry] }
    ben: {}
    cai: {}
    dee: {}
    eli: {}
  groups: { team: { users: [cai, dee] } }
  delegationRules:
    buying: { from: buyer, recipients: [USER, GROUP, ROLE], modes: [GRANT, RELAY], maxDepth: 2 }
    paying: { from: payer, recipients: [USER, GROUP, ROLE], maxDepth: 2 }
    auditing: { from: auditor, recipients: [USER, GROUP, ROLE] }
    flying: { from: pilot, recipients: [USER, GROUP] }
    xs: { from: rx }
    ys: { from: ry }
  constraints:
    apart: { kind: SEPARATE_ROLES, roles: [buyer, payer] }
    licence: { kind: REQUIRES_ROLE, role: pilot, requires: licensed }
steps:
  # A piece counts as its role unless the other role has it too. A relay counts for nothing.
  - { as: ana, delegate: { to: [{ user: bob }], permissions: [buy] }, refused: CONSTRAINT_VIOLATED, expect: { refusals: [{ constraint: apart }] } }
  - { as: ana, delegate: { to: [{ user: bob }], permissions: [shared] }, dryRun: true }
  - { as: ana, delegate: { to: [{ user: bob }], roles: [buyer], mode: RELAY, furtherSteps: 1 }, dryRun: true }
  - { as: ana, delegate: { to: [{ user: bob }], roles: [buyer], mode: RELAY }, refused: INVALID }
  # Times and scopes that do not meet are no breach, until time is added.
  - { as: ana, delegate: { id: a1, to: [{ user: ben }], roles: [buyer], scope: eu, validity: { for: P1D } } }
  - { as: bob, delegate: { id: a2, to: [{ user: ben }], roles: [payer], validity: { from: 2030-01-08T09:00:00Z } } }
  - { as: bob, delegate: { id: a3, to: [{ user: ben }], roles: [payer], scope: us } }
  - { as: ana, changeValidity: { id: a1, validity: { for: P2D } }, refused: CONSTRAINT_VIOLATED }
  # An assignment wins, even one that has not begun.
  - assign: { to: { user: ben }, role: buyer, scope: us/ny, validity: { from: 2031-01-01T00:00:00Z } }
    expect: { ended: [{ id: a2, endReason: CONSTRAINT }, { id: a3, endReason: CONSTRAINT }] }
  - unassign: { from: { user: ben }, role: buyer }
  - { as: ana, revoke: { id: a1 } }

  # Reach is taken as it will be.
  - assign: { to: { user: bob }, role: staff, validity: { from: 2030-02-01T00:00:00Z } }
  - { as: ana, delegate: { to: [{ role: staff }], roles: [buyer] }, refused: CONSTRAINT_VIOLATED }
  - { as: ana, delegate: { id: b1, to: [{ role: staff }], roles: [buyer], validity: { until: 2030-02-01T00:00:00Z } } }
  - { assign: { to: { user: bob }, role: staff, validity: { from: 2030-01-20T00:00:00Z } }, expect: { changed: [{ id: b1 }], ended: [] } }
  - { deny: { bob: [buy] }, at: 2030-01-21T00:00:00Z }
  - { as: ana, revoke: { id: b1 } }

  # The newest of those in the breach gives way, with what is below it.
  - { as: ana, delegate: { id: c1, to: [{ group: team }], roles: [buyer] } }
  - { as: bob, delegate: { id: c2, to: [{ user: ben }], roles: [payer], furtherSteps: 1 } }
  - { as: ben, delegate: { id: c3, to: [{ user: eli }], roles: [payer] } }
  - addMember: { group: team, member: { user: ben } }
    dryRun: true
    expect: { ended: [{ id: c2, endReason: CONSTRAINT }, { id: c3, endReason: SOURCE_LOST }], changed: [] }
  - { addMember: { group: team, member: { user: bob } }, expect: { changed: [{ id: c1 }], ended: [] } }
  - { allow: { cai: [buy] }, deny: { bob: [buy] } }
  - removeMember: { group: team, member: { user: bob } }
  - { as: ana, revoke: { id: c1 } }
  - { as: bob, revoke: { id: c2 } }

  # A group sheds its newcomers first, and after them goes backwards by id.
  - { as: aud, delegate: { id: d1, to: [{ group: team }], roles: [auditor] } }
  - applyPolicy: { document: { constraints: { few: { kind: MAX_HOLDERS, role: auditor, max: 3 } } } }
  - { addMember: { group: team, member: { user: ben } }, expect: { changed: [{ id: d1 }] } }
  - { allow: { cai: [audit], dee: [audit] }, deny: { ben: [audit] } }
  - assign: { to: { user: eli }, role: auditor }
  - { allow: { cai: [audit] }, deny: { dee: [audit] } }
  - assign: { to: { user: xia }, role: auditor }
  - deny: { cai: [audit] }
  - { assign: { to: { user: yan }, role: auditor }, refused: CONSTRAINT_VIOLATED }
  - { applyPolicy: { document: { constraints: { few: { kind: MAX_HOLDERS, role: auditor, max: 2 } } } }, refused: CONSTRAINT_VIOLATED }
  - { applyPolicy: { document: { roles: { auditor: null } } }, refused: IN_USE }
  - applyPolicy: { document: { constraints: { few: null } } }
  - { as: aud, revoke: { id: d1 } }

  # A required role must be assigned for the whole time and scope; a senior will do.
  - { as: pia, delegate: { to: [{ user: ben }], roles: [pilot] }, refused: CONSTRAINT_VIOLATED }
  - { as: pia, delegate: { to: [{ user: ben }], permissions: [fly] }, refused: CONSTRAINT_VIOLATED }
  - assign: { to: { user: ben }, role: instructor, scope: eu, validity: { for: P10D } }
  - { as: pia, delegate: { to: [{ user: ben }], roles: [pilot], scope: eu }, refused: CONSTRAINT_VIOLATED }
  - { as: pia, delegate: { to: [{ user: ben }], roles: [pilot], validity: { for: P10D } }, refused: CONSTRAINT_VIOLATED }
  - { as: pia, delegate: { id: e1, to: [{ user: ben }], roles: [pilot], scope: eu/x, validity: { for: P10D } } }
  - { removeJunior: { senior: instructor, junior: licensed }, expect: { ended: [{ id: e1, endReason: CONSTRAINT }] } }
  - { unassign: { from: { user: pia }, role: licensed }, refused: CONSTRAINT_VIOLATED }

  # Each broken constraint is one refusal.
  - applyPolicy:
      document:
        constraints:
          perms: { kind: SEPARATE_PERMISSIONS, permissions: [x, y] }
          only: { kind: MAX_PERMISSIONS, users: [yan], permissions: [y] }
          one-hat: { kind: MAX_ROLES, users: [yan, dee], max: 1 }
          kin: { kind: SEPARATE_USERS, users: [xia, yan], roles: [rx, ry] }
          needs: { kind: REQUIRES_PERMISSION, permission: pay, requires: shared }
  - { as: xia, delegate: { to: [{ user: yan }], roles: [rx] }, refused: CONSTRAINT_VIOLATED, expect: { refusals: [{}, {}, {}, {}] } }
  - { grantPermission: { role: rx, permission: y }, refused: CONSTRAINT_VIOLATED }
  - { applyPolicy: { document: { roles: { both: { juniors: [rx, ry] } } } }, refused: CONSTRAINT_VIOLATED }
  - { applyPolicy: { document: { permissions: { x: { implies: [y] } } } }, refused: CONSTRAINT_VIOLATED }
  - { revokePermission: { role: payer, permission: shared }, refused: CONSTRAINT_VIOLATED }
  - { applyPolicy: { document: { users: { yan: null } } }, refused: IN_USE }
  # The same role twice is one role.
  - { as: xia, delegate: { id: f1, to: [{ user: dee }], roles: [rx] } }
  - { as: xia, delegate: { id: f2, to: [{ user: dee }], roles: [rx] } }
  - { assign: { to: { user: dee }, role: staff }, expect: { ended: [{ id: f1, endReason: CONSTRAINT }, { id: f2, endReason: CONSTRAINT }] } }
  # Blocked grants and disabled people count.
  - { as: xia, delegate: { id: g1, to: [{ user: ben }], permissions: [x] } }
  - suspend: { holder: { user: ben }, items: { permissions: [x] } }
  - updateUser: { id: ben, disabled: true }
  - { as: yan, delegate: { to: [{ user: ben }], permissions: [y] }, refused: CONSTRAINT_VIOLATED }
