CREATE CONSTRAINT locum_group_id IF NOT EXISTS
FOR (n:Group) REQUIRE (n.tenant, n.id) IS UNIQUE
