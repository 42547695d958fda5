CREATE CONSTRAINT locum_spending_id IF NOT EXISTS
FOR (n:Spending) REQUIRE (n.tenant, n.id) IS UNIQUE
