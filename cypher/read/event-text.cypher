// The first chunk of its input or of its changes.
MATCH (event:Event {tenant: $tenant, id: $position})
RETURN event[$part] AS text, CASE $part WHEN 'input' THEN event.inputChunks ELSE event.changeChunks END AS chunks
