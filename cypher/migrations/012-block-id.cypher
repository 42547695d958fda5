CREATE CONSTRAINT locum_block_id IF NOT EXISTS
FOR (n:Block) REQUIRE (n.tenant, n.id) IS UNIQUE
