// Long texts are left out, so that the size of the answer follows from its length.
UNWIND $numbers AS number
MATCH (event:Event {tenant: $tenant, id: number})
RETURN event {
  .format, .revision, .token, .actor, .actedAs, .actingFor, .key, .command, .refusals, .refusalCount,
  .inputChunks, .changeChunks, position: event.id, at: event.at.epochMillis,
  input: CASE WHEN event.inputChunks = 1 AND size(event.input) <= $short THEN event.input END,
  changes: CASE WHEN event.changeChunks = 1 AND size(event.changes) <= $short THEN event.changes END
} AS row
