name: A request from a template counts for it once it is approved
policy:
  permissions: { read: {}, write: {} }
  roles: { editor: { permissions: [read, write] } }
  users: { ana: { roles: [editor] }, ben: {}, cy: {} }
  delegationRules: { desk: { from: editor, requestable: true } }
  templates: { reading: { permissions: [read] }, writing: { permissions: [write] } }
start: 2030-01-07T09:00:00Z
steps:
  - { as: ben, request: { id: r1, onBehalfOf: ana, template: writing } }
  - query: &all "{ templates { id uses } }"
    expect: { templates: [{ id: reading, uses: 0 }, { id: writing, uses: 0 }] }
  - { as: ana, approve: { id: r1 } }
  - { query: *all, expect: { templates: [{ id: writing, uses: 1 }, { id: reading, uses: 0 }] } }

  # The request stands without its template, and leaves no count for a later one of that name.
  - { as: cy, request: { id: r2, onBehalfOf: ana, template: reading } }
  - applyPolicy: { document: { templates: { reading: null } } }
  - { as: ana, approve: { id: r2 } }
  - allow: { cy: [read] }
  - applyPolicy: { document: { templates: { reading: { roles: [editor] } } } }
  - { query: *all, expect: { templates: [{ id: writing, uses: 1 }, { id: reading, uses: 0 }] } }
