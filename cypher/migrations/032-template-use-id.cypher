CREATE CONSTRAINT locum_template_use_id IF NOT EXISTS
FOR (n:TemplateUse) REQUIRE (n.tenant, n.id) IS UNIQUE
