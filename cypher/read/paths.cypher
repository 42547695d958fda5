// Every grant on any of the paths, once. Each names its source, which puts them in order.
UNWIND $ids AS id
MATCH (grant:Grant {tenant: $tenant, id: id})
MATCH (grant)<-[:DELEGATES|DELEGATED*0..]-(above)
WITH DISTINCT above
RETURN properties(above) AS node
