MATCH (version:LocumVersion {id: 'locum'})
SET version.migration = $migration, version.format = $format
