# The Todo application of the AuthZEN working group's interop. Add users, each with `attrs.email` and some of the roles.
locum: 1
permissions:
  can_read_user: {}
  can_read_todos: {}
  can_create_todo: {}
  can_update_todo: {}
  can_delete_todo: {}
roles:
  viewer: { permissions: [can_read_user, can_read_todos] }
  editor:
    juniors: [viewer]
    permissions: [can_create_todo]
    # With `principal`, an editor's deputy would work on the editor's todos.
    conditional:
      can_update_todo: resource.attrs.ownerID == principal.attrs.email
      can_delete_todo: resource.attrs.ownerID == principal.attrs.email
  admin: { juniors: [editor], permissions: [can_delete_todo] }
  evil_genius: { juniors: [editor], permissions: [can_update_todo] }
