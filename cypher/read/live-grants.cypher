// As a list, since decoding names and DateTimes for each grant would take most of the time of a start.
MATCH (grant:Grant {tenant: $tenant})
USING INDEX grant:Grant(tenant, state)
WHERE grant.state IN ['ACTIVE', 'PENDING']
WITH properties(grant) AS node
RETURN [name IN $values | node[name]] + [name IN $instants | node[name].epochMillis] AS columns
