CREATE CONSTRAINT locum_purpose_id IF NOT EXISTS
FOR (n:Purpose) REQUIRE (n.tenant, n.id) IS UNIQUE
