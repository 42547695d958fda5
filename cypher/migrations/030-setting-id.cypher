CREATE CONSTRAINT locum_setting_id IF NOT EXISTS
FOR (n:Setting) REQUIRE (n.tenant, n.id) IS UNIQUE
