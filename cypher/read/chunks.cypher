UNWIND $ids AS id
MATCH (chunk:Chunk {tenant: $tenant, id: id})
RETURN chunk.index AS index, chunk.text AS text
