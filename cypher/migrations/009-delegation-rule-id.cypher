CREATE CONSTRAINT locum_delegation_rule_id IF NOT EXISTS
FOR (n:DelegationRule) REQUIRE (n.tenant, n.id) IS UNIQUE
