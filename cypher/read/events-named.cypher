UNWIND $names AS name
CALL (name) {
  MATCH (event:Event {tenant: $tenant, name: name})
  USING INDEX event:Event(tenant, name, id)
  WHERE $first <= event.id <= $last
    AND (NOT $aboutGrants OR EXISTS { (event)-[:TOUCHED]->(:Grant) })
  RETURN event.id AS position
  ORDER BY event.tenant DESC, event.name DESC, event.id DESC
  LIMIT $limit
}
RETURN position
ORDER BY position DESC
LIMIT $limit
