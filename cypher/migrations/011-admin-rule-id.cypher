CREATE CONSTRAINT locum_admin_rule_id IF NOT EXISTS
FOR (n:AdminRule) REQUIRE (n.tenant, n.id) IS UNIQUE
