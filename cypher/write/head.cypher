MATCH (tenant:Tenant {id: $tenant})
SET tenant.revision = $revision, tenant.token = $token, tenant.position = $position, tenant.at = $at,
  tenant.format = $format, tenant.nextDue = $nextDue
