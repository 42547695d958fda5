MATCH (chunk:Chunk {tenant: $tenant, id: $id})
SET chunk.text = $text
