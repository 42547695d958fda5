name: "Li's thesis, Table 6.5: a data user's trust value, against the thresholds of the firm and of the data's owner"
policy:
  permissions: { income:read: {} }
  roles: { staff: { permissions: [income:read] } }
  users: { uma: { roles: [staff] } }
  purposes: { admin: {}, lending: {} }
  disclosures:
    for-admin: { permission: income:read, purpose: admin, level: MEDIUM, minTrust: 0.7 }
    for-lending: { permission: income:read, purpose: lending, minTrust: 0.74 }
start: 2030-01-07T09:00:00Z
steps:
  # Nobody has said anything of her yet.
  - deny: { uma: [income:read] }
    purpose: admin
  - recordFeedback: { user: uma, kind: EXPERIENCE, score: 0.8, weight: 0.4 }
  - recordFeedback: { user: uma, kind: EXPERIENCE, score: 0.7, weight: 0.6 }
  - recordFeedback: { user: uma, kind: EXPERIENCE, score: 0.9, weight: 0.6 }
  - recordFeedback: { user: uma, kind: EXPERIENCE, score: 0.6, weight: 0.8 }
  - recordFeedback: { user: uma, kind: EXPERIENCE, score: 0.9, weight: 0.7 }
  - recordFeedback: { user: uma, kind: RECOMMENDATION, score: 0.7, weight: 0.3 }
  - recordFeedback: { user: uma, kind: RECOMMENDATION, score: 0.8, weight: 0.5 }
  - recordFeedback: { user: uma, kind: RECOMMENDATION, score: 0.8, weight: 0.4 }
  - recordFeedback: { user: uma, kind: RECOMMENDATION, score: 0.5, weight: 0.6 }
  - recordFeedback: { user: uma, kind: RECOMMENDATION, score: 0.7, weight: 0.8 }

  # The table prints 0.7, 0.6 and 0.68, and all three are wrong. Its scores give 2.39 / 3.1 = 0.771 for experience,
  # 1.79 / 2.6 = 0.688 for recommendations, and 0.6 x 0.771 + 0.4 x 0.688 = 0.738 together.
  - query: '{ user(id: "uma") { trust { value } } }'
    expect: { user: { trust: { value: 0.738 } } }
  # So she passes a threshold of 0.7, which the printed value would not.
  - check: { user: uma, permission: income:read, purpose: admin }
    expect: { allowed: true, level: MEDIUM }
  - check: { user: uma, permission: income:read, purpose: lending }
    expect: { allowed: false, misses: [{ reason: NOT_DISCLOSED }] }

  # An owner can raise the threshold, and cannot lower it.
  - allow: { uma: [income:read] }
    purpose: admin
    resource: { attrs: { privacy: { admin: { income:read: { minTrust: 0.73 } } } } }
  - deny: { uma: [income:read] }
    purpose: admin
    resource: { attrs: { privacy: { admin: { income:read: { minTrust: 0.75 } } } } }
  - deny: { uma: [income:read] }
    purpose: lending
    resource: { attrs: { privacy: { lending: { income:read: { minTrust: 0.1 } } } } }

  # Trust follows what she does next.
  - recordFeedback: { user: uma, kind: EXPERIENCE, score: 0, weight: 0.9 }
  - deny: { uma: [income:read] }
    purpose: admin
