MATCH (tenant:Tenant {id: $tenant})
SET tenant.lock = true
REMOVE tenant.lock
WITH tenant, coalesce(tenant.droppingAt = datetime('9999-12-31T00:00Z'), false) AS filling
WHERE filling OR tenant.droppingAt IS NULL
RETURN tenant.revision AS revision, tenant.throwaway AS throwaway, datetime.realtime().epochMillis AS now,
  CASE WHEN filling THEN tenant.restoringAt.epochMillis END AS workedAt
