name: Too few holders is a warning and a finding, and never a refusal
policy:
  locum: 1
  permissions: { unlock: {} }
  roles: { keyholder: { permissions: [unlock] } }
  users: { ana: { roles: [keyholder] }, ben: { roles: [keyholder] }, cai: {} }
  delegationRules:
    cover: { from: keyholder, modes: [GRANT, TRANSFER], maxDuration: P7D }
  constraints:
    two-keys: { kind: MAX_HOLDERS, role: keyholder, min: 2, max: 3 }
start: 2030-01-07T09:00:00Z
steps:
  - query: &short "{ findings(kinds: [TOO_FEW_HOLDERS]) { nodes { constraint roles { id } } } }"
    expect: &none { findings: { nodes: [] } }
  - unassign: { from: { user: ben }, role: keyholder }
    expect:
      warnings: ['Role "keyholder" has 1 holder, and constraint "two-keys" asks for at least 2. Assign it to someone else.']
  - query: *short
    expect: &found { findings: { nodes: [{ constraint: two-keys, roles: [{ id: keyholder }] }] } }
  # A write that makes it no worse is not warned.
  - { updateUser: { id: cai, name: Cai }, expect: { warnings: [] } }

  # A transfer changes who holds it, and not how many do. A loan counts while it lasts.
  - { as: ana, delegate: { id: t, to: [{ user: cai }], roles: [keyholder], mode: TRANSFER } }
  - { query: *short, expect: *found }
  - { as: ana, revoke: { id: t } }
  - { as: ana, delegate: { to: [{ user: cai }], roles: [keyholder] } }
  - { query: *short, expect: *none }
  - clock: 2030-01-14T09:00:00Z
  - { query: *short, expect: *found }

  - { putConstraint: { id: two-keys, kind: MAX_HOLDERS, role: keyholder, min: 3, max: 2 }, refused: INVALID }
  - { putConstraint: { id: two-keys, kind: MAX_HOLDERS, role: keyholder }, refused: INVALID }
  - putConstraint: { id: two-keys, kind: MAX_HOLDERS, role: keyholder, min: 1 }
  - assign: { to: { user: ben }, role: keyholder }
  - query: '{ constraint(id: "two-keys") { min max } }'
    expect: { constraint: { min: 1, max: null } }
