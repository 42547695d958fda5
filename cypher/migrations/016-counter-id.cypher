CREATE CONSTRAINT locum_counter_id IF NOT EXISTS
FOR (n:Counter) REQUIRE (n.tenant, n.id) IS UNIQUE
