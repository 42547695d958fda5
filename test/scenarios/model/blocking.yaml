name: Blocks on roles, groups, pieces and paths
start: 2030-01-07T09:00:00Z
policy:
  permissions: { read: {}, edit: { implies: [read] }, hire: {}, count: {}, pay: {}, door: {} }
  abilities: { settle: { permissions: [count, pay] } }
  roles:
    porter: { permissions: [door] }
    writer: { juniors: [porter], permissions: [edit] }
    boss: { juniors: [writer], permissions: [hire], abilities: [settle] }
    keys: { permissions: [door] }
    staff: {}
    chief: { juniors: [staff] }
    guard: {}
  users: { ana: { roles: [boss] }, ben: {}, cai: {}, dee: { roles: [chief] }, kit: { roles: [keys, writer] }, sid: {}, sal: { roles: [guard] } }
  groups: { team: { users: [ben] } }
  assignments:
    ben-staff: { to: { user: ben }, role: staff, scope: eu }
    sid-guard: { to: { user: sid }, role: guard, scope: eu }
  delegationRules:
    lend: { from: boss, recipients: [USER, GROUP, ROLE], modes: [GRANT, RELAY], maxDepth: 3, blocks: true }
  adminRules:
    watch: { by: guard, can: [REVOKE_DELEGATION], over: { domain: writer } }
steps:
  # WEAK takes an item where it is named, with what the grant has only through it.
  - { as: ana, delegate: { id: a1, to: [{ user: ben }], roles: [writer], permissions: [read, hire], furtherSteps: 1 } }
  - { as: ben, delegate: { id: a2, to: [{ user: cai }], permissions: [edit, door] } }
  - { as: ana, revoke: { id: a1, only: { roles: [writer] }, resilience: NEGATIVE, blockId: w }, expect: { changed: [], ended: [] } }
  - { allow: { ben: [read, hire], cai: [read] }, deny: { ben: [edit, door], cai: [edit, door] } }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [writer] }, refused: BLOCKED }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [boss] }, dryRun: true }
  - { as: ana, delegate: { to: [{ group: team }], roles: [writer] }, dryRun: true }
  - { as: ben, delegate: { to: [{ user: dee }], permissions: [door] }, refused: NOT_HELD }
  - { as: ben, delegate: { to: [{ user: dee }], permissions: [hire] }, dryRun: true }
  # Its maker lifts it, once.
  - { as: ben, liftBlock: { id: w }, refused: NOT_AUTHORIZED }
  - { as: ana, liftBlock: { id: w }, expect: { blocks: [{ id: w }] } }
  - { as: ana, liftBlock: { id: w }, refused: NOT_FOUND }
  # STRONG takes seniors as well, but not the pieces.
  - { as: ana, delegate: { id: a3, to: [{ user: ben }], roles: [boss] } }
  - { as: ana, revoke: { id: a1, only: { roles: [writer] }, resilience: NEGATIVE, dominance: STRONG, propagation: LOCAL, blockId: s } }
  - { allow: { ben: [hire], cai: [edit] }, deny: { ben: [pay, edit, door] } }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [porter] }, dryRun: true }
  - { as: ana, delegate: { to: [{ user: ben }], permissions: [edit] }, dryRun: true }
  - { as: ana, liftBlock: { id: s } }
  # A WEAK block on a permission leaves it in a role; a STRONG one takes it, and not the rest of its ability.
  - { as: ana, revoke: { id: a1, only: { permissions: [hire] }, resilience: NEGATIVE, blockId: wp }, expect: { stillHeldVia: [{ id: a3 }] } }
  - { check: { user: ben, permission: hire }, expect: { via: { id: a3 } } }
  - { as: ana, revoke: { id: a3, only: { permissions: [pay] }, resilience: NEGATIVE, dominance: STRONG, blockId: sp } }
  - { allow: { ben: [count] }, deny: { ben: [pay] } }
  - { as: ana, liftBlock: { id: wp } }
  - { as: ana, liftBlock: { id: sp } }
  - { as: ana, revoke: { id: a3 } }

  # Blocking a role blocks the people assigned exactly it, in an overlapping scope.
  - { as: ana, delegate: { id: a4, to: [{ user: dee }], permissions: [hire] } }
  - suspend: { id: r1, holder: { role: staff }, items: { permissions: [hire] }, scope: us }
  - { allow: { ben: [hire], dee: [hire] }, resource: { id: us/1 } }
  - suspend: { id: r2, holder: { role: staff }, items: { permissions: [hire] } }
  - { allow: { dee: [hire] }, deny: { ben: [hire] }, resource: { id: eu/1 } }
  - liftBlock: { id: r1 }
  - liftBlock: { id: r2 }

  # A suspended role leaves an assignment that does not carry it.
  - suspend: { id: k, holder: { user: kit }, items: { roles: [writer] } }
  - { check: { user: kit, permission: door }, expect: { via: { id: user:kit/keys } } }
  - deny: { kit: [read] }
  - { suspend: { id: k, holder: { user: ben }, items: { roles: [writer] } }, refused: ALREADY_EXISTS }
  # A suspended ability is each of its permissions, and GLOBAL follows every path through its holder.
  - { as: ana, delegate: { id: a5, to: [{ user: cai }], abilities: [settle] } }
  - suspend: { id: ab, holder: { user: ana }, items: { abilities: [settle] }, until: 2030-01-07T10:00:00Z }
  - { deny: { ana: [pay, count], cai: [pay, count] } }
  - { allow: { cai: [pay] }, at: 2030-01-07T10:00:00Z }
  - clock: 2030-01-07T10:00:00Z
  - { liftBlock: { id: ab }, refused: NOT_FOUND }
  - { suspend: { holder: { user: ana }, until: 2030-01-07T10:00:00Z }, refused: INVALID }
  - { suspend: { holder: { user: nobody } }, refused: NOT_FOUND }

  # An administrator suspends, and lifts, inside their own scope.
  - { as: sid, suspend: { holder: { user: ben }, items: { roles: [writer] } }, refused: NOT_AUTHORIZED }
  - { as: sid, suspend: { id: eu, holder: { user: ben }, scope: eu/berlin } }
  - { allow: { ben: [hire] }, deny: { ben: [edit, door] }, resource: { id: eu/berlin } }
  - { as: sid, liftBlock: { id: k }, refused: NOT_AUTHORIZED }
  - { as: sal, liftBlock: { id: eu } }
  - { as: sal, liftBlock: { id: k } }

  # A block keeps the name of its holder.
  - suspend: { id: name, holder: { user: dee }, items: { permissions: [hire] } }
  - applyPolicy: { document: { users: { dee: null } } }
  - applyPolicy: { document: { users: { dee: { roles: [boss] } } } }
  - { allow: { dee: [edit] }, deny: { dee: [hire] } }

  # A GLOBAL block further up stops a new delegation too.
  - { as: ana, delegate: { id: b1, to: [{ user: sal }], permissions: [hire], furtherSteps: 1 } }
  - suspend: { id: up, holder: { user: ana }, items: { permissions: [hire] } }
  - { as: sal, delegate: { to: [{ user: sid }], permissions: [hire] }, refused: NOT_HELD }
  # A role passes only without what is blocked.
  - { as: ana, delegate: { to: [{ user: sid }], roles: [boss] }, refused: NOT_HELD }
  - { as: ana, delegate: { to: [{ user: sid }], roles: [boss], except: [hire] }, dryRun: true }
