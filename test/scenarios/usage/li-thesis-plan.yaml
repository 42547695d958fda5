# Li, "Protecting Information Sharing in Distributed Collaborative Environment", chapter 7: Table 7.3.
# The thesis adds trust to its penalty, which rewards distrust. Here the score has 1 − trust, and the plan is the same.
name: The plan for Albert's purchase
policy:
  locum: 1
  permissions: { address:read: {}, card:read: {}, email:read: {}, phone:read: {} }
  roles: { seller: { permissions: ["*:read"] } }
  users: { ebay: { roles: [seller] }, wwex: {}, ldc1: {}, ldc2: {}, post-office: {}, ccc: {}, mailer: {}, carrier: {} }
  delegationRules:
    partners: { from: seller, maxDuration: P14D }
  purposes:
    purchase: { allOf: [delivery, credit-assessment, notification] }
    delivery: { oneOf: { direct: { cost: 0.2, trust: 0.7 }, by-post: { cost: 0.1, trust: 0.5 } } }
    direct: { by: { user: wwex }, oneOf: { door-1: { cost: 0.4, trust: 0.5 }, door-2: { cost: 0.2, trust: 0.3 } } }
    door-1: { by: { user: ldc1 }, needs: [address:read] }
    door-2: { by: { user: ldc2 }, needs: [address:read] }
    by-post: { by: { user: post-office }, needs: [address:read] }
    credit-assessment: { oneOf: { card-check: { cost: 0.1, trust: 0.8 } } }
    card-check: { by: { user: ccc }, needs: [card:read] }
    notification: { oneOf: { email: { cost: 0.1, trust: 0.4 }, mobile: { cost: 0.2, trust: 0.3 } } }
    email: { by: { user: mailer }, needs: [email:read] }
    mobile: { by: { user: carrier }, needs: [phone:read] }
start: 2030-01-07T09:00:00Z
steps:
  - query: '{ planPurpose(purpose: "purchase", gamma: 0.6) { cost trust score steps { purpose by { ... on User { id } } needs { id } } } }'
    expect:
      planPurpose:
        cost: 0.3
        trust: 0.4
        score: 0.42
        steps:
          - { purpose: by-post, by: { id: post-office }, needs: [{ id: address:read }] }
          - { purpose: card-check, by: { id: ccc }, needs: [{ id: card:read }] }
          - { purpose: email, by: { id: mailer }, needs: [{ id: email:read }] }
  # A step is a delegation.
  - { as: ebay, delegate: { to: [{ user: post-office }], permissions: [address:read], purposes: [by-post] } }

  # Another customer cares more for trust, and prefers couriers and text messages. Trust is given by purpose, or by who does it.
  - query: '{ planPurpose(purpose: "purchase", gamma: 0.2, trust: { mobile: 0.9, ldc1: 0.9, wwex: 0.8, email: 0.1 }) { cost trust steps { purpose } } }'
    expect:
      planPurpose:
        cost: 0.9
        trust: 0.8
        steps: [{ purpose: card-check }, { purpose: direct }, { purpose: door-1 }, { purpose: mobile }]
  - { query: '{ planPurpose(purpose: "gift", gamma: 0.6) { cost } }', expect: { planPurpose: null } }
  - { query: '{ planPurpose(purpose: "purchase", gamma: 1.5) { cost } }', error: INVALID }
  - { query: '{ planPurpose(purpose: "purchase", gamma: 0.5, trust: { emial: 1 }) { cost } }', error: INVALID }
  - { query: '{ planPurpose(purpose: "purchase", gamma: 0.5, trust: { email: "high" }) { cost } }', error: INVALID }

  # A list of parts may name each by `purpose`, by `id`, or as the key of its terms.
  - applyPolicy:
      document:
        purposes:
          gift: { allOf: [{ purpose: email, cost: 1 }, { id: mobile, cost: 2 }, { by-post: { cost: 4, trust: 0.5 } }] }
  - query: '{ planPurpose(purpose: "gift", gamma: 1) { cost trust } }'
    expect: { planPurpose: { cost: 7, trust: 0.5 } }
