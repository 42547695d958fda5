// The caller has made the tenant if its own origin comes back.
MERGE (tenant:Tenant {id: $tenant})
ON CREATE SET tenant.name = $tenant, tenant.tenant = $tenant, tenant.origin = $origin, tenant.throwaway = $throwaway
RETURN tenant.origin AS origin, tenant.droppingAt IS NOT NULL AS dropping
