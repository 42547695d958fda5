MATCH (setting:Setting {tenant: $tenant})
USING INDEX setting:Setting(tenant, id)
WHERE setting.id IS NOT NULL
RETURN properties(setting) AS node
