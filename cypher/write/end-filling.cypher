// The head is written in the same transaction.
MATCH (tenant:Tenant {id: $tenant})
SET tenant = {id: $tenant, name: $tenant, tenant: $tenant, origin: $origin, throwaway: $throwaway}
