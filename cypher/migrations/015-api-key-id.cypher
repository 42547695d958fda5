CREATE CONSTRAINT locum_api_key_id IF NOT EXISTS
FOR (n:ApiKey) REQUIRE (n.tenant, n.id) IS UNIQUE
