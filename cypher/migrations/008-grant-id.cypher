CREATE CONSTRAINT locum_grant_id IF NOT EXISTS
FOR (n:Grant) REQUIRE (n.tenant, n.id) IS UNIQUE
