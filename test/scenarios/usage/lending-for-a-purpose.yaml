name: A delegation narrows purposes and coarsens the level, never the reverse
policy:
  permissions: { address:read: {}, leaflet:read: {} }
  roles: { marketer: { permissions: [address:read, leaflet:read] } }
  users: { ana: { roles: [marketer] }, ben: {}, cai: {}, dot: {} }
  purposes:
    marketing: { includes: [mail, third-party] }
    mail: { includes: [letters] }
    letters: {}
    third-party: {}
    research: {}
  disclosures:
    marketing: { permission: address:read, purpose: marketing, usefulUpTo: HIGH }
  delegationRules:
    lend: { from: marketer, maxDepth: 3, modes: [GRANT, HANDOVER], revokers: UPSTREAM }
start: 2030-01-07T09:00:00Z
steps:
  - as: ana
    delegate:
      { id: d1, to: [{ user: ben }], roles: [marketer], purposes: [mail, research], level: MEDIUM, furtherSteps: 2 }
    expect: { created: [{ purposes: [mail, research], level: MEDIUM }] }
  - check: { user: ben, permission: address:read, purpose: letters }
    expect: { allowed: true, level: MEDIUM }
  - check: { user: ben, permission: address:read, purpose: third-party }
    expect: { allowed: false, misses: [{ reason: OTHER_PURPOSE }] }
  # To name a purpose discloses nothing for it. The limit binds all that is lent, with disclosures or without.
  - deny: { ben: [address:read] }
    allow: { ben: [leaflet:read] }
    purpose: research
  - deny: { ben: [address:read, leaflet:read] }

  - as: ben
    delegate: { to: [{ user: cai }], roles: [marketer], purposes: [marketing] }
    refused: SCOPE_EXCEEDS_SOURCE
  - as: ben
    delegate: { to: [{ user: cai }], roles: [marketer], level: LOW }
    refused: SCOPE_EXCEEDS_SOURCE
  - as: ben
    delegate: { to: [{ user: cai }], roles: [marketer], purposes: [] }
    refused: INVALID
  - as: ben
    delegate: { to: [{ user: cai }], roles: [marketer], purposes: [sales] }
    refused: NOT_FOUND
  - as: ana
    delegate: { to: [{ user: cai }], roles: [marketer], mode: HANDOVER, level: HIGH }
    refused: INVALID

  # What is left out is the source's. Coarser than is useful denies.
  - as: ben
    delegate: { id: d2, to: [{ user: cai }], roles: [marketer], purposes: [letters] }
    expect: { created: [{ purposes: [letters], level: MEDIUM }] }
  - as: ben
    delegate: { id: d3, to: [{ user: dot }], roles: [marketer], level: MAX }
    expect: { created: [{ purposes: [mail, research], level: MAX }] }
  - deny: { cai: [address:read], dot: [address:read] }
    purpose: mail

  # A splice keeps the removed link's limits, which still bind when the hierarchy changes.
  - as: ana
    revoke: { id: d1, propagation: LOCAL }
  - check: { user: cai, permission: address:read, purpose: letters }
    expect: { level: MEDIUM, via: { id: d2, depth: 1, kept: [{ purposes: [mail, research], level: MEDIUM }] } }
  - applyPolicy: { document: { purposes: { mail: {}, third-party: { includes: [letters] } } } }
  - allow: { ana: [address:read] }
    deny: { cai: [address:read] }
    purpose: letters

  # Of two grants the finer one decides, though it is the younger.
  - as: ana
    delegate: { id: coarse, to: [{ user: ben }], roles: [marketer], level: HIGH }
  - as: ana
    delegate: { id: fine, to: [{ user: ben }], roles: [marketer], validity: { for: P1D } }
  - check: &ben { user: ben, permission: address:read, purpose: mail }
    expect: { level: LOW, via: { id: fine }, validUntil: 2030-01-08T09:00:00Z }
  - clock: 2030-01-08T09:00:00Z
  - check: *ben
    expect: { level: HIGH, via: { id: coarse } }

  # A recipient who is added later has the same limits.
  - as: ana
    delegate: { id: survey, to: [{ user: cai }], permissions: [leaflet:read], purposes: [research], level: HIGH }
  - as: ana
    amend: { id: survey, to: [{ user: ben }] }
    expect: { created: [{ purposes: [research], level: HIGH }] }

  # A use tells the level of the grant that it is booked to, and follows the owner's choice while it is open.
  - startUse: { id: u, user: ben, permission: address:read, purpose: mail, resource: { id: eve } }
    expect: { use: { level: HIGH } }
  - startUse: { id: v, user: ana, permission: address:read, purpose: mail, resource: { id: eve }, open: true }
    expect: { use: { level: LOW } }
  - applyPolicy:
      document: { resources: { eve: { attrs: { privacy: { mail: { address:read: { level: MEDIUM } } } } } } }
  - { continueUse: { id: v }, expect: { use: { open: true, level: MEDIUM } } }
