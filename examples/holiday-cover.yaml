# A test of policy.yaml. Run it with `locum test examples/holiday-cover.yaml`.
name: Holiday cover
policy: ./policy.yaml
start: 2030-01-07T09:00:00Z
steps:
  - deny: { ben: [invoice:approve], cai: [invoice:read] }

  # Ana lends her role to Ben for two weeks, and lets him pass it on once.
  - as: ana
    delegate: { id: to-ben, to: [{ user: ben }], roles: [manager], furtherSteps: 1, validity: { for: P14D } }
    expect: { created: [{ id: to-ben, depth: 1, periods: [{ until: 2030-01-21T09:00:00Z }] }] }
  - allow: { ben: [invoice:approve, invoice:read] }
    deny: { ben: [payroll:sign] }

  # Ben passes a part of it to Cai, who acts on Ana's behalf.
  - as: ben
    delegate: { id: to-cai, to: [{ user: cai }], permissions: [invoice:read] }
  - check: { user: cai, permission: invoice:read }
    expect: { allowed: true, onBehalfOf: { id: ana } }
  - deny: { cai: [invoice:approve] }
  - query: '{ grant(id: "to-cai") { path { id } } }'
    expect: { grant: { path: [{ id: user:ana/manager }, { id: to-ben }, { id: to-cai }] } }

  # The chain ends with Cai, and Dee, who pays invoices, may not approve them.
  - as: cai
    delegate: { to: [{ user: dee }], permissions: [invoice:read] }
    refused: DEPTH_EXCEEDED
  - as: ana
    delegate: { to: [{ user: dee }], permissions: [invoice:approve] }
    refused: CONSTRAINT_VIOLATED

  # One revocation would take it all back.
  - as: ana
    revoke: { id: to-ben }
    dryRun: true
    expect: { ended: [{ id: to-ben, endReason: REVOKED }, { id: to-cai, endReason: SOURCE_LOST }] }

  # Left alone, it ends on time.
  - clock: 2030-01-21T09:00:00Z
  - allow: { ana: [invoice:approve] }
    deny: { ben: [invoice:approve], cai: [invoice:read] }
