UNWIND $rows AS row
CREATE (event:Event)
SET event = row, event.tenant = $tenant
