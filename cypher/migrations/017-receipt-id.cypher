CREATE CONSTRAINT locum_receipt_id IF NOT EXISTS
FOR (n:Receipt) REQUIRE (n.tenant, n.id) IS UNIQUE
