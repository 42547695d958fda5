# Liu, Sun and Alam, "A Flexible Role-Based Delegation Model with Dynamic Delegation Role Structure", section 4.2.
# Their predefined, temporary and retained delegation roles are the three kinds of template.
name: "Templates in a hospital: DO1 to DO3"
policy:
  locum: 1
  learnTemplates: true
  permissions: { documents:read: {}, documents:write: {}, history:read: {}, history:write: {}, epr:view: {} }
  roles:
    Physician: { juniors: [Assistant], permissions: ["documents:*", "history:*"] }
    Assistant: { permissions: [epr:view] }
  users: { alice: { roles: [Physician] }, bill: { roles: [Physician] }, bob: {}, dan: { roles: [Assistant] } }
  delegationRules:
    ward: { from: Physician, maxDuration: P30D, maxDepth: 2 }
  templates:
    Physician_intern: { name: Intern on the ward, permissions: [documents:read, "history:*"], validity: { for: P7D } }
start: 2030-01-07T09:00:00Z
steps:
  # DO1: a predefined template has just the permissions that Alice wants to lend.
  - as: alice
    query: '{ templates(permissions: ["documents:read", "history:read", "history:write"]) { id kind name } }'
    expect: { templates: [{ id: Physician_intern, kind: PREDEFINED, name: Intern on the ward }] }
  - as: alice
    delegate: { id: do1, template: Physician_intern, to: [{ user: bob }] }
    expect: { created: [{ id: do1, periods: [{ until: 2030-01-14T09:00:00Z }] }] }
  - allow: { bob: [documents:read, history:read, history:write] }
    deny: { bob: [documents:write] }
  - as: alice
    query: '{ templates(permissions: ["epr:view"]) { id kind } }'
    expect: { templates: [{ id: Assistant, kind: ROLE }] }

  # DO2: nothing fits, so Bill names the permissions, and a temporary template is left behind.
  - as: bill
    query: &match '{ templates(permissions: ["documents:read", "documents:write", "history:read", "history:write"]) { id kind input } }'
    expect: { templates: [] }
  - as: bill
    delegate:
      to: [{ user: dan }]
      permissions: &four [documents:read, documents:write, history:read, history:write]
      reason: Away for treatment
  - as: alice
    query: *match
    expect: { templates: [{ id: learnt~e0146aa6fe0236f9, kind: TEMPORARY, input: { permissions: *four } }] }

  # DO3: it is used again, by its id or by its content, and the tenth use retains it.
  - &again { as: alice, delegate: { template: learnt~e0146aa6fe0236f9, to: [{ user: dan }] } }
  - { as: alice, delegate: { to: [{ user: dan }], permissions: *four } }
  - *again
  - *again
  - *again
  - *again
  - *again
  - *again
  - { as: alice, query: *match, expect: { templates: [{ kind: TEMPORARY }] } }
  - *again
  - { as: bill, delegate: { to: [{ user: dan }], permissions: [documents:write] } }
  - query: &all "{ templates { kind uses } }"
    expect: { templates: [{ kind: RETAINED, uses: 10 }, { kind: PREDEFINED, uses: 1 }, { kind: TEMPORARY, uses: 1 }] }

  # A temporary one goes after 90 days without a use.
  - clock: 2030-04-07T08:59:59Z
  - { query: *all, expect: { templates: [{ kind: RETAINED }, { kind: PREDEFINED }, { kind: TEMPORARY }] } }
  - clock: 2030-04-07T09:00:00Z
  - { query: *all, expect: { templates: [{ kind: RETAINED }, { kind: PREDEFINED }] } }

  # Whoever could not use one learns nothing of it, and how much others use one is for auditors.
  - { as: dan, query: "{ templates { id } }", expect: { templates: [] } }
  - { as: dan, delegate: { template: learnt~e0146aa6fe0236f9, to: [{ user: bob }] }, refused: NOT_FOUND }
  - { as: dan, delegate: { template: Physician_intern, to: [{ user: bob }] }, refused: NOT_HELD }
  - { as: dan, query: "{ templates(all: true) { id } }", error: FORBIDDEN }
  - { as: dan, query: '{ templates(onBehalfOf: "alice") { id } }', error: FORBIDDEN }
  - { as: alice, query: "{ templates { uses } }", error: FORBIDDEN }

  # What a request sets wins, and the rules still bind it.
  - as: alice
    delegate:
      { template: Physician_intern, to: [{ user: bob }], except: [history:write], validity: { from: 2030-04-08T09:00:00Z } }
    expect: { created: [{ periods: [{ from: 2030-04-08T09:00:00Z, until: 2030-04-15T09:00:00Z }] }] }
  - { allow: { bob: [history:read] }, deny: { bob: [history:write] }, at: 2030-04-08T09:00:00Z }
  - as: alice
    delegate: { template: Physician_intern, to: [{ user: bob }], validity: { for: P60D } }
    refused: DURATION_EXCEEDED
  - { as: alice, delegate: { template: Physician_intern, roles: [Physician], to: [{ user: bob }] }, refused: INVALID }
  - { removePermission: { id: history:write }, refused: IN_USE }
  - { applyPolicy: { document: { templates: { empty: { name: Nothing } } } }, refused: INVALID }
  - { applyPolicy: { document: { templates: { odd: { roles: [Surgeon] } } } }, refused: NOT_FOUND }
  - applyPolicy: { document: { learnTemplates: false } }
  - { query: *all, expect: { templates: [{ kind: PREDEFINED, uses: 2 }] } }
