name: A permission with disclosures is allowed only as one of them says, however it is asked about
policy:
  permissions:
    address:read: {}
    address:edit: { implies: [address:read] }
    leaflet:read: {}
  roles:
    marketer: { permissions: [address:read, leaflet:read] }
    editor: { permissions: [address:edit] }
    trainee: {}
  users: { mia: { roles: [marketer] }, ed: { roles: [editor] }, nobody: {} }
  adminRules: { training: { by: marketer, can: [UNASSIGN], over: { roles: [trainee] } } }
  purposes:
    marketing: { includes: [mail, third-party] }
    service: { includes: [mail] }
    mail: { includes: [letters] }
    letters: {}
    third-party: {}
    research: {}
  disclosures:
    coarse: { permission: address:read, purpose: marketing, level: HIGH, usefulUpTo: HIGH }
    fresh:
      { permission: address:read, purpose: mail, to: { allOf: [marketer], noneOf: [trainee] }, retention: P90D }
start: 2030-01-07T09:00:00Z
steps:
  # With no purpose, another one, or one that does not exist. To have it by `implies` is no way round.
  - deny: { mia: [address:read], ed: [address:read] }
    allow: { mia: [leaflet:read], ed: [address:edit] }
  - deny: { mia: [address:read] }
    allow: { mia: [leaflet:read] }
    purpose: research
  - deny: { mia: [address:read] }
    purpose: marketting
  - check: { user: mia, permission: leaflet:read }
    expect: { allowed: true, level: null }
  # A disclosure gives nothing to someone who lacks the permission.
  - allow: { mia: [address:read], ed: [address:read] }
    deny: { nobody: [address:read] }
    purpose: third-party
  - query: |
      {
        without: whatCan(user: "mia")
        with: whatCan(user: "mia", purpose: "marketing")
        whatCanAnywhere(user: "ed")
        whereCan(user: "mia", permission: "address:read") { scope }
        none: whoCan(permission: "address:read") { nodes { id } }
        some: whoCan(permission: "address:read", purpose: "mail") { nodes { id } }
        user(id: "mia") { no: can(permission: "address:read") yes: can(permission: "address:read", purpose: "mail") }
      }
    expect:
      without: [leaflet:read]
      with: [address:read, leaflet:read]
      whatCanAnywhere: [address:edit]
      whereCan: []
      none: { nodes: [] }
      some: { nodes: [{ id: ed }, { id: mia }] }
      user: { no: false, yes: true }

  # The finest of the disclosures that match. One for a narrower purpose does not match a wider one.
  - check: &letter
      user: mia
      permission: address:read
      purpose: letters
      resource: &fresh { attrs: { collectedAt: "2030-01-01T00:00:00Z" } }
    expect: { level: LOW, validUntil: 2030-04-01T00:00:00Z }
  - check: { user: mia, permission: address:read, purpose: marketing, resource: *fresh }
    expect: { level: HIGH, validUntil: null }
  - check: { user: ed, permission: address:read, purpose: letters, resource: *fresh }
    expect: { level: HIGH }
  - check: { user: mia, permission: address:read, purpose: letters, resource: { attrs: { collectedAt: 2030-01-01 } } }
    expect: { level: LOW }
  - check: { user: mia, permission: address:read, purpose: letters, resource: { attrs: { collectedAt: lately } } }
    expect: { level: HIGH }
  - check: { user: mia, permission: address:read, purpose: letters }
    expect: { level: HIGH }

  # The owner's choice under the nearest purpose that names the permission; of two as near, the stricter.
  - check:
      <<: *letter
      resource:
        attrs:
          collectedAt: "2030-01-01T00:00:00Z"
          privacy:
            letters: { leaflet:read: { level: MAX } }
            mail: { address:read: { level: MEDIUM } }
            marketing: { address:read: { level: MAX } }
    expect: { level: MEDIUM }
  - check:
      <<: *letter
      resource:
        attrs:
          collectedAt: "2030-01-01T00:00:00Z"
          privacy: { service: { address:read: { level: HIGH } }, marketing: { address:read: { level: MEDIUM } } }
    expect: { level: HIGH }
  # She cannot make it finer than the disclosure, and coarser than is useful denies.
  - check:
      user: ed
      permission: address:read
      purpose: mail
      resource: { attrs: { privacy: { mail: { address:read: { level: LOW } } } } }
    expect: { level: HIGH }
  - &unreadable
    deny: { ed: [address:read] }
    purpose: mail
    resource: { attrs: { privacy: { marketing: { address:read: { level: MAX } } } } }
  # A choice that cannot be read denies.
  - { <<: *unreadable, resource: { attrs: { privacy: none } } }
  - { <<: *unreadable, resource: { attrs: { privacy: { mail: false } } } }
  - { <<: *unreadable, resource: { attrs: { privacy: { mail: { address:read: { level: low } } } } } }
  - { <<: *unreadable, resource: { attrs: { privacy: { mail: { address:read: { levle: MAX } } } } } }
  - { <<: *unreadable, resource: { attrs: { privacy: { mail: { address:read: { minTrust: "0" } } } } } }

  # `to` follows the assignments as they begin and end, and retention is over at its very instant.
  - assign: { to: { user: mia }, role: trainee, validity: { until: 2030-02-01T00:00:00Z } }
  - check: *letter
    expect: { level: HIGH, validUntil: 2030-02-01T00:00:00Z }
  # She administers the trainees, and cannot free herself by that.
  - assign: { to: { user: ed }, role: trainee }
  - as: mia
    unassign: { from: { user: ed }, role: trainee }
  - as: mia
    unassign: { from: { user: mia }, role: trainee }
    refused: NOT_AUTHORIZED
  - clock: 2030-03-31T23:59:59Z
  - check: *letter
    expect: { level: LOW }
  - clock: 2030-04-01T00:00:00Z
  - check: *letter
    expect: { level: HIGH, validUntil: null }

  # Nothing that a disclosure or a purpose names can go, and there are no cycles.
  - applyPolicy: { document: { purposes: { marketing: null } } }
    refused: IN_USE
  - removePermission: { id: address:read }
    refused: IN_USE
  - applyPolicy: { document: { purposes: { letters: { includes: [marketing] } } } }
    refused: CYCLE
  - applyPolicy: { document: { purposes: { a: { allOf: [b] }, b: { oneOf: { a: { cost: 1 } } } } } }
    refused: CYCLE
  - applyPolicy: { document: { purposes: { a: { allOf: [mail], oneOf: [research] } } } }
    refused: INVALID
  - applyPolicy: { document: { purposes: { a: { oneOf: { mail: { cost: -1 } } } } } }
    refused: INVALID
  - applyPolicy: { document: { disclosures: { a: { permission: address:read, purpose: sales } } } }
    refused: NOT_FOUND
  - applyPolicy: { document: { disclosures: { a: { permission: locum:admin, purpose: mail } } } }
    refused: INVALID

  # With its last disclosure gone it is a permission like any other. The past stays as it was.
  - clock: 2030-05-01T00:00:00Z
  - applyPolicy: { mode: REPLACE, document: { disclosures: {} } }
  - allow: { mia: [address:read] }
  - query: |
      {
        asOf(at: "2030-02-02T00:00:00Z") {
          no: check(input: { user: "mia", permission: "address:read" }) { allowed }
          yes: check(input: { user: "mia", permission: "address:read", purpose: "marketing" }) { level }
          whatCan(user: "mia")
        }
      }
    expect: { asOf: { no: { allowed: false }, yes: { level: HIGH }, whatCan: [leaflet:read] } }
