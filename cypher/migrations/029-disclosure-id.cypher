CREATE CONSTRAINT locum_disclosure_id IF NOT EXISTS
FOR (n:Disclosure) REQUIRE (n.tenant, n.id) IS UNIQUE
