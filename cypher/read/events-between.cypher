MATCH (event:Event {tenant: $tenant})
USING INDEX event:Event(tenant, id)
WHERE $first <= event.id <= $last
  AND ($command IS NULL OR event.command = $command)
  AND ($refused IS NULL OR (event.revision IS NULL) = $refused)
  AND (NOT $aboutGrants OR EXISTS { (event)-[:TOUCHED]->(:Grant) })
RETURN event.id AS position
ORDER BY event.tenant DESC, event.id DESC
LIMIT $limit
