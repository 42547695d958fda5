# Gives the decisions that the AuthZEN certification scenario asks for, with its two users and its two records.
locum: 1
permissions:
  record:read: {}
  record:write: {}
  record:delete: {}
roles:
  reader: { permissions: [record:read] }
  author:
    juniors: [reader]
    conditional:
      record:write: resource.attrs.status == 'active'
      record:delete: context.action.soft == true # a property of the action
  archivist:
    juniors: [reader]
    conditional:
      record:write: resource.attrs.status == 'archived'
users:
  alice: { roles: [author] }
  bob: { roles: [archivist] }
resources:
  record/record-1: { attrs: { status: active } }
  record/record-2: { attrs: { status: archived } }
