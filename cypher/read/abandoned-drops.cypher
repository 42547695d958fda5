MATCH (tenant:Tenant)
USING INDEX tenant:Tenant(droppingAt)
WHERE tenant.droppingAt < datetime() - duration('PT2M')
RETURN tenant.id AS tenant, tenant.origin AS origin
