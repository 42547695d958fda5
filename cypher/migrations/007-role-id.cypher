CREATE CONSTRAINT locum_role_id IF NOT EXISTS
FOR (n:Role) REQUIRE (n.tenant, n.id) IS UNIQUE
