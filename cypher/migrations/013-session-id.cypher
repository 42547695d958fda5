CREATE CONSTRAINT locum_session_id IF NOT EXISTS
FOR (n:Session) REQUIRE (n.tenant, n.id) IS UNIQUE
