// The caller has made the tenant if its own origin comes back. The far date marks a restore.
MERGE (tenant:Tenant {id: $tenant})
ON CREATE SET tenant.name = $tenant, tenant.tenant = $tenant, tenant.origin = $origin, tenant.throwaway = $throwaway
RETURN tenant.origin AS origin, coalesce(tenant.droppingAt < datetime('9999-12-31T00:00Z'), false) AS dropping
