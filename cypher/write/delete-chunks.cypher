UNWIND $ids AS id
MATCH (chunk:Chunk {tenant: $tenant, id: id})
DELETE chunk
