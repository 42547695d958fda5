// A throwaway tenant has no `nextDue`.
MATCH (tenant:Tenant)
USING INDEX tenant:Tenant(nextDue)
WHERE tenant.nextDue <= datetime()
RETURN tenant.id AS id
ORDER BY tenant.nextDue
LIMIT 1000
