MERGE (version:LocumVersion {id: 'locum'})
SET version.lock = true
REMOVE version.lock
RETURN coalesce(version.migration, 0) AS migration, coalesce(version.format, 0) AS format
