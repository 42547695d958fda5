MATCH (feedback:Feedback {tenant: $tenant})
USING INDEX feedback:Feedback(tenant, id)
WHERE feedback.id IS NOT NULL
RETURN properties(feedback) AS node
