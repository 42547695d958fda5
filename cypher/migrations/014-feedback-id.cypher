CREATE CONSTRAINT locum_feedback_id IF NOT EXISTS
FOR (n:Feedback) REQUIRE (n.tenant, n.id) IS UNIQUE
