// Every release passes over a tenant with `droppingAt`, and none takes a drop at this date for an abandoned one.
MATCH (tenant:Tenant {id: $tenant})
SET tenant.droppingAt = datetime('9999-12-31T00:00Z'), tenant.restoringAt = datetime.realtime(),
  tenant.origin = $claim, tenant.nextDue = null
