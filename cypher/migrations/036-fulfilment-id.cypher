CREATE CONSTRAINT locum_fulfilment_id IF NOT EXISTS
FOR (n:Fulfilment) REQUIRE (n.tenant, n.id) IS UNIQUE
