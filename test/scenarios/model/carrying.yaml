name: What a delegation carries
start: 2030-01-07T09:00:00Z
policy:
  permissions:
    read: {}
    edit: { implies: [read] }
    purge: { implies: [edit] }
    count: {}
    pay: {}
    door: {}
    hire: {}
    seal: { delegable: false }
    wax: {}
    note: { implies: [peek] }
    peek: {}
  abilities:
    settle: { permissions: [count, pay] }
    notarise: { permissions: [seal, wax] }
  roles:
    employee: { permissions: [door] }
    writer: { permissions: [edit] }
    cashier: { abilities: [settle] }
    boss: { juniors: [employee, writer, cashier], permissions: [hire, purge], abilities: [notarise], conditional: { note: context.ok == true } }
    empty: {}
  users: { ana: { roles: [boss, empty] }, ben: {}, cai: {}, dee: {} }
  delegationRules:
    lend: { from: boss, maxDepth: null }
    title: { from: empty }
steps:
  # An ability with an undelegable part is left out of a role whole, and cannot be named.
  - { as: ana, delegate: { id: a, to: [{ user: ben }], roles: [boss], furtherSteps: null }, expect: { created: [{ furtherSteps: null }] } }
  - { query: '{ whatCan(user: "ben") }', expect: { whatCan: [count, door, edit, hire, pay, purge, read] } }
  - { as: ana, delegate: { to: [{ user: cai }], abilities: [notarise] }, refused: NOT_DELEGABLE }
  - { as: ana, delegate: { to: [{ user: cai }], permissions: [wax] }, refused: ABILITY_INDIVISIBLE }
  - { as: ana, delegate: { to: [{ user: cai }], abilities: [settle], except: [pay] }, refused: ABILITY_INDIVISIBLE }
  # It is the root assignment that decides whether a permission stands alone.
  - { as: ben, delegate: { to: [{ user: cai }], permissions: [pay] }, refused: ABILITY_INDIVISIBLE }
  - { as: ben, delegate: { to: [{ user: cai }], abilities: [settle] }, dryRun: true }

  # A conditional permission, and what it implies, keep their condition when they are named.
  - { as: ben, delegate: { id: b, to: [{ user: cai }], permissions: [peek] } }
  - { allow: { ana: [note, peek], ben: [note, peek], cai: [peek] }, deny: { cai: [note] }, context: { ok: true } }
  - { check: { user: cai, permission: peek }, expect: { allowed: false, misses: [{ grant: { id: b }, reason: CONDITION_FALSE }] } }
  - { as: ana, revoke: { id: a } }

  # Excepting a part of a role's ability drops the ability. The roles that lose something do not pass.
  - { as: ana, delegate: { id: c, to: [{ user: ben }], roles: [boss], except: [pay], furtherSteps: 2 } }
  - { query: '{ whatCan(user: "ben") }', expect: { whatCan: [door, edit, hire, purge, read] } }
  - { as: ben, delegate: { to: [{ user: cai }], roles: [boss] }, refused: NOT_HELD }
  - { as: ben, delegate: { to: [{ user: cai }], roles: [cashier] }, refused: NOT_HELD }
  - { as: ben, delegate: { to: [{ user: cai }], abilities: [settle] }, refused: NOT_HELD }
  - { as: ben, delegate: { id: d, to: [{ user: cai }], roles: [writer] } }
  # A role edit flows down at once, and the exception upstream still holds.
  - grantPermission: { role: writer, permission: hire }
  - allow: { cai: [hire] }
  - { grantPermission: { role: writer, permission: pay }, expect: { ended: [], changed: [] } }
  - { allow: { cai: [edit] }, deny: { ben: [pay], cai: [pay] } }
  - revokePermission: { role: writer, permission: pay }
  - revokePermission: { role: writer, permission: hire }
  - { as: ana, revoke: { id: c } }

  # Excepting goes up the chain of implication and not down it.
  - { as: ana, delegate: { id: e, to: [{ user: ben }], permissions: [purge], except: [edit] }, dryRun: true, expect: { ok: true } }
  - { as: ana, delegate: { to: [{ user: ben }], permissions: [edit], except: [read] }, refused: INVALID }
  - { as: ana, delegate: { id: f, to: [{ user: ben }], roles: [writer, employee], except: [edit] } }
  - { query: '{ whatCan(user: "ben") }', expect: { whatCan: [door, read] } }
  - { as: ana, revoke: { id: f } }

  # A role with no permissions is something to carry.
  - { as: ana, delegate: { id: g, to: [{ user: ben }], roles: [empty] } }
  - { as: ana, revoke: { id: g, only: { roles: [empty] } }, expect: { ended: [{ id: g, endReason: REVOKED }] } }

  # Making a permission undelegable takes it, and those that imply it, from every delegation.
  - { as: ana, delegate: { id: h, to: [{ user: ben }], permissions: [hire] } }
  - { as: ana, delegate: { id: i, to: [{ user: cai }], roles: [boss] } }
  - { as: ana, delegate: { id: j, to: [{ user: dee }], abilities: [settle] } }
  - applyPolicy: { document: { permissions: { hire: { delegable: false }, edit: { implies: [read], delegable: false }, pay: { delegable: false } } } }
    expect: { ended: [{ id: h, endReason: SOURCE_LOST }, { id: j, endReason: SOURCE_LOST }], changed: [] }
  - { query: '{ whatCan(user: "cai") }', expect: { whatCan: [door, read] } }

  # Losing a junior ends what named it.
  - { as: ana, delegate: { id: k, to: [{ user: dee }], roles: [employee] } }
  - { removeJunior: { senior: boss, junior: employee }, expect: { ended: [{ id: k, endReason: SOURCE_LOST }] } }
  - addJunior: { senior: boss, junior: employee }
  - { allow: { cai: [door] }, deny: { dee: [door] } }

  # Requests that make no sense.
  - { as: ana, delegate: { to: [], roles: [boss] }, refused: INVALID }
  - { as: ana, delegate: { roles: [boss] }, refused: INVALID }
  - { as: ana, delegate: { to: [{ user: ben }, { user: ben }], roles: [boss] }, refused: INVALID }
  - { as: ana, delegate: { to: [{ user: ben, role: boss }], roles: [boss] }, refused: INVALID }
  - { as: ana, delegate: { to: [{ user: ben }] }, refused: INVALID }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [boss], everything: true }, refused: INVALID }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [boss], furtherSteps: -1 }, refused: INVALID }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [boss], when: "1 +" }, refused: INVALID }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [boss], where: "subject.id == 'x'" }, refused: INVALID }
  - { as: ana, delegate: { to: [{ user: zed }], roles: [boss] }, refused: NOT_FOUND }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [nope] }, refused: NOT_FOUND }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [boss], except: [nope] }, refused: NOT_FOUND }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [boss], source: nope }, refused: NOT_FOUND }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [boss], furtherSteps: 1, onwardTo: { allOf: [nope] } }, refused: NOT_FOUND }
  - { as: ana, delegate: { to: [{ user: ben }], roles: [boss], source: a }, refused: NOT_HELD }
  - { as: dee, delegate: { to: [{ user: ben }], roles: [boss], source: user:ana/boss }, refused: NOT_HELD }
  - { delegate: { to: [{ user: ben }], roles: [boss] }, refused: INVALID }
  - { delegate: { onBehalfOf: ana, to: [{ user: ben }], roles: [boss] }, expect: { created: [{ createdBy: null, delegator: { id: ana } }] } }
