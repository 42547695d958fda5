// The first event is the one that the reader already has, and only its token is wanted.
MATCH (event:Event {tenant: $tenant})
USING INDEX event:Event(tenant, revision)
WHERE $first <= event.revision <= $last
RETURN event.id AS position, event.revision AS revision, event.token AS token, event.at.epochMillis AS at,
  CASE WHEN event.revision > $first THEN event.changes END AS changes, event.changeChunks AS chunks
ORDER BY revision
