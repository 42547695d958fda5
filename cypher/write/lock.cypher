// Setting a property takes the node's lock, and only what is read after that is certain.
MATCH (tenant:Tenant {id: $tenant})
SET tenant.lock = true
REMOVE tenant.lock
WITH tenant WHERE tenant.droppingAt IS NULL
RETURN datetime.realtime().epochMillis AS now,
  tenant {.origin, .throwaway, .revision, .token, .position, .format, at: tenant.at.epochMillis} AS head
