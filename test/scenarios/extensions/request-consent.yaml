name: A request is no way round an approver
policy:
  learnTemplates: true
  permissions: { approve: {} }
  roles: { manager: { permissions: [approve] }, controller: {} }
  users: { ana: { roles: [manager] }, ben: {}, cy: { roles: [controller] }, di: {} }
  delegationRules:
    asked: { from: manager, requestable: true }
    watched: { from: manager, approver: controller }
start: 2030-01-07T09:00:00Z
steps:
  - { as: ben, request: { id: r1, onBehalfOf: ana, roles: [manager] } }
  - { as: cy, approve: { id: r1 }, refused: NOT_AUTHORIZED }
  - { as: ana, approve: { id: r1 }, expect: { changed: [{ id: r1, state: PENDING, rule: watched }] } }
  - deny: { ben: [approve] }
  - { query: "{ templates { kind uses } }", expect: { templates: [{ kind: TEMPORARY, uses: 1 }] } }
  - { as: cy, approve: { id: r1 } }
  - allow: { ben: [approve] }
  - { as: di, request: { id: r2, onBehalfOf: ana, roles: [manager] } }
  - { removeUser: { id: ana }, expect: { ended: [{ id: r1 }, { id: r2, endReason: SOURCE_LOST }, {}] } }
