CREATE CONSTRAINT locum_resource_id IF NOT EXISTS
FOR (n:Resource) REQUIRE (n.tenant, n.id) IS UNIQUE
