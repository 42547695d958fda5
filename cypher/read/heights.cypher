// Counting the relationships is far cheaper than building each path for its length.
UNWIND $ids AS id
MATCH (grant:Grant {tenant: $tenant, id: id})
MATCH (grant)-[links:DELEGATES*0..]->()
RETURN grant.id AS id, max(size(links)) AS value
