CREATE CONSTRAINT locum_constraint_id IF NOT EXISTS
FOR (n:Constraint) REQUIRE (n.tenant, n.id) IS UNIQUE
