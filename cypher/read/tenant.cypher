MATCH (tenant:Tenant {id: $tenant})
RETURN tenant.id AS tenant
