CREATE CONSTRAINT locum_usage_rule_id IF NOT EXISTS
FOR (n:UsageRule) REQUIRE (n.tenant, n.id) IS UNIQUE
