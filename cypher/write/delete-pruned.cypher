// An event goes last, since its chunks are found through it.
MATCH (event:Event {tenant: $tenant})
USING INDEX event:Event(tenant, id)
WHERE event.id < 0
WITH event LIMIT $events
WITH collect(event) AS events
CALL (events) {
  UNWIND events AS event
  MATCH (event)-[link:TOUCHED]->()
  WITH link LIMIT $links
  DELETE link
  RETURN count(*) AS links
}
CALL (events) {
  UNWIND events AS event
  UNWIND [i IN range(1, event.inputChunks - 1) | '/input/' + toString(i)]
    + [i IN range(1, event.changeChunks - 1) | '/changes/' + toString(i)] AS suffix
  MATCH (chunk:Chunk {tenant: $tenant, id: toString(-1 - event.id) + suffix})
  WITH chunk LIMIT $chunks
  DELETE chunk
  RETURN count(*) AS chunks
}
WITH events WHERE links < $links AND chunks < $chunks
FOREACH (event IN events | DELETE event)
