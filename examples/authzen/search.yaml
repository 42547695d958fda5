# The working group's search interop. Add users, each with `attrs.department` and one role, and records such as
#   resources: { record/1: { attrs: { owner: ida, department: Archives } } }
locum: 1
permissions:
  record:view: {}
  record:edit: { implies: [record:view] }
  record:delete: { implies: [record:edit] }
roles:
  staff:
    conditional:
      record:view: resource.attrs.department == principal.attrs.department
      record:delete: resource.attrs.owner == principal.id
  employee: { juniors: [staff] }
  contractor: { juniors: [staff] }
  manager:
    juniors: [staff]
    permissions: [record:view]
    conditional:
      record:edit: resource.attrs.department == principal.attrs.department
