CREATE CONSTRAINT locum_ability_id IF NOT EXISTS
FOR (n:Ability) REQUIRE (n.tenant, n.id) IS UNIQUE
