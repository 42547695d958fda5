CREATE (chunk:Chunk)
SET chunk = $chunk, chunk.tenant = $tenant
