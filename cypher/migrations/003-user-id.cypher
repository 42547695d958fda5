CREATE CONSTRAINT locum_user_id IF NOT EXISTS
FOR (n:User) REQUIRE (n.tenant, n.id) IS UNIQUE
