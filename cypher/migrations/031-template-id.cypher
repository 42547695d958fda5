CREATE CONSTRAINT locum_template_id IF NOT EXISTS
FOR (n:Template) REQUIRE (n.tenant, n.id) IS UNIQUE
