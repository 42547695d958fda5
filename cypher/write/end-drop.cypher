MATCH (tenant:Tenant {id: $tenant})
DETACH DELETE tenant
