RETURN datetime.realtime().epochMillis AS now, COLLECT {
  UNWIND $tenants AS id
  MATCH (tenant:Tenant {id: id})
  WHERE tenant.droppingAt IS NULL AND tenant.token IS NOT NULL
  RETURN tenant {.id, .origin, .throwaway, .revision, .token, .position, .format, at: tenant.at.epochMillis}
} AS heads
