name: "Li's thesis, Tables 6.1 to 6.4: how exactly Alice Park's record is shown for each purpose"
policy:
  permissions: { name:read: {}, address:read: {}, income:read: {} }
  roles: { staff: { permissions: [name:read, address:read, income:read] } }
  users: { tom: { roles: [staff] } }
  purposes:
    admin: {}
    marketing: { includes: [direct, third-party] }
    direct: {}
    third-party: {}
    delivery: {}
  # At first the firm sets no limit of its own, so Alice's choices alone decide.
  disclosures:
    name-admin: { permission: name:read, purpose: admin }
    address-admin: { permission: address:read, purpose: admin }
    income-admin: { permission: income:read, purpose: admin }
    name-marketing: { permission: name:read, purpose: marketing }
    address-marketing: { permission: address:read, purpose: marketing }
    income-marketing: { permission: income:read, purpose: marketing }
    name-delivery: { permission: name:read, purpose: delivery }
    address-delivery: { permission: address:read, purpose: delivery }
    income-delivery: { permission: income:read, purpose: delivery }
  resources:
    alice:
      attrs:
        privacy:
          admin: { name:read: { level: LOW }, address:read: { level: MEDIUM }, income:read: { level: HIGH } }
          marketing: { name:read: { level: MEDIUM }, address:read: { level: HIGH }, income:read: { level: HIGH } }
          delivery: { name:read: { level: MEDIUM }, address:read: { level: MEDIUM }, income:read: { level: MEDIUM } }
start: 2030-01-07T09:00:00Z
steps:
  - deny: { tom: [name:read, address:read, income:read] }
    resource: { id: alice }

  # Table 6.1, the columns for administration and marketing.
  - query: &record |
      {
        admin: checkAll(inputs: [
          { user: "tom", permission: "name:read", purpose: "admin", resource: { id: "alice" } }
          { user: "tom", permission: "address:read", purpose: "admin", resource: { id: "alice" } }
          { user: "tom", permission: "income:read", purpose: "admin", resource: { id: "alice" } }
        ]) { level }
        marketing: checkAll(inputs: [
          { user: "tom", permission: "name:read", purpose: "marketing", resource: { id: "alice" } }
          { user: "tom", permission: "address:read", purpose: "marketing", resource: { id: "alice" } }
          { user: "tom", permission: "income:read", purpose: "marketing", resource: { id: "alice" } }
        ]) { level }
        delivery: checkAll(inputs: [
          { user: "tom", permission: "name:read", purpose: "delivery", resource: { id: "alice" } }
          { user: "tom", permission: "address:read", purpose: "delivery", resource: { id: "alice" } }
          { user: "tom", permission: "income:read", purpose: "delivery", resource: { id: "alice" } }
        ]) { allowed level }
      }
    expect:
      admin: [{ level: LOW }, { level: MEDIUM }, { level: HIGH }]
      marketing: [{ level: MEDIUM }, { level: HIGH }, { level: HIGH }]
      # Table 6.2: a courier learns an initial and a city, which delivers nothing, and an income, which he does not need.
      delivery: [{ level: MEDIUM }, { level: MEDIUM }, { level: MEDIUM }]
  # What she chose for marketing holds for its kinds.
  - check: { user: tom, permission: address:read, purpose: third-party, resource: { id: alice } }
    expect: { allowed: true, level: HIGH }

  # Table 6.3: a delivery has use only for the exact name and address, and none for the income.
  - applyPolicy:
      document:
        disclosures:
          name-delivery: { permission: name:read, purpose: delivery, usefulUpTo: LOW }
          address-delivery: { permission: address:read, purpose: delivery, usefulUpTo: LOW }
          income-delivery: { permission: income:read, purpose: delivery, level: MAX }
  - query: *record
    expect:
      delivery: [{ allowed: false, level: null }, { allowed: false, level: null }, { allowed: true, level: MAX }]

  # Table 6.4: once she agrees to that, the courier has what he needs and no more.
  - applyPolicy:
      document:
        resources:
          alice:
            attrs:
              privacy:
                delivery: { name:read: { level: LOW }, address:read: { level: LOW }, income:read: { level: MEDIUM } }
  - query: *record
    expect:
      delivery: [{ allowed: true, level: LOW }, { allowed: true, level: LOW }, { allowed: true, level: MAX }]
  # A request cannot overrule what is stored of her.
  - check:
      user: tom
      permission: name:read
      purpose: delivery
      resource: { id: alice, attrs: { privacy: { delivery: { name:read: { level: MAX } } } } }
    expect: { allowed: true, level: LOW }
