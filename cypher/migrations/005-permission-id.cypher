CREATE CONSTRAINT locum_permission_id IF NOT EXISTS
FOR (n:Permission) REQUIRE (n.tenant, n.id) IS UNIQUE
