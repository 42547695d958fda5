CREATE CONSTRAINT locum_use_id IF NOT EXISTS
FOR (n:Use) REQUIRE (n.tenant, n.id) IS UNIQUE
