// A grant has a `sortKey` only if Neo4j could order its id otherwise than JavaScript does.
UNWIND $requests AS request
MATCH (grant:Grant {tenant: $tenant, id: request.id})
CALL (grant, request) {
  MATCH (grant)-[:DELEGATES*]->(below)
  WITH below, below.depth AS depth, coalesce(below.sortKey, below.id) AS sortKey
  ORDER BY depth, sortKey
  RETURN count(*) AS total, collect(CASE
    WHEN depth > request.afterDepth OR (depth = request.afterDepth AND sortKey > request.afterKey) THEN below
  END) AS later
}
RETURN request.index AS index, total, size(later) > request.first AS more,
  [below IN later[..request.first] | properties(below)] AS page
