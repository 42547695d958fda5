CREATE CONSTRAINT locum_chunk_id IF NOT EXISTS
FOR (n:Chunk) REQUIRE (n.tenant, n.id) IS UNIQUE
