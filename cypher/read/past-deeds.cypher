// For each [resource, permission, person], one past use in which that person had a hand.
UNWIND $ids AS deed
CALL (deed) {
  MATCH (booked:Use {tenant: $tenant, resource: deed[0], permission: deed[1]})
  USING INDEX booked:Use(tenant, resource, permission)
  WHERE NOT booked.open AND deed[2] IN booked.actors
  RETURN booked LIMIT 1
}
RETURN properties(booked) AS node
