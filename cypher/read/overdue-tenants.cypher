// The last revision up to the instant is kept, so there is something to prune only if the second oldest is that old.
MATCH (tenant:Tenant)
USING INDEX tenant:Tenant(id)
WHERE tenant.id > '' AND NOT tenant.throwaway AND tenant.droppingAt IS NULL
WITH tenant.id AS id
WHERE EXISTS {
  MATCH (event:Event {tenant: id}) USING INDEX event:Event(tenant, id) WHERE event.id < 0
} OR COLLECT {
  MATCH (event:Event {tenant: id}) USING INDEX event:Event(tenant, revision) WHERE event.revision >= 0
  RETURN event.at.epochMillis ORDER BY event.tenant, event.revision LIMIT 2
}[1] <= $instant
RETURN id
