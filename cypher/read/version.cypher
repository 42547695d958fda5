MATCH (version:LocumVersion {id: 'locum'})
RETURN version.migration AS migration, version.format AS format
