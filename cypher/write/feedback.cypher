UNWIND $rows AS row
MERGE (feedback:Feedback {tenant: $tenant, id: row.id})
SET feedback = row
WITH feedback WHERE feedback.removed
DELETE feedback
