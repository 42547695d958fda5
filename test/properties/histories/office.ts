// The small world in which histories happen. Removed things keep their place in these lists, and may be made again.

export const START = Date.parse("2030-01-07T09:00:00Z");

export const OFFICE = {
  permissions: {
    read: {},
    edit: { implies: ["read"] },
    approve: { implies: ["edit"] },
    pay: {},
    file: {},
    sign: { delegable: false },
    audit: { requires: "to.attrs.grade >= 3" },
    hire: { requiresIfPermanent: "to.attrs.staff == true" },
  },
  abilities: { settle: { permissions: ["pay", "file"] }, review: { permissions: ["audit", "read"] } },
  roles: {
    clerk: { permissions: ["read"], conditional: { edit: "context.network == 'office'" } },
    cashier: { abilities: ["settle"] },
    manager: { juniors: ["clerk"], permissions: ["approve", "file"] },
    director: { juniors: ["manager", "cashier"], permissions: ["sign"] },
    auditor: { permissions: ["audit", "read"] },
    officer: { permissions: ["hire"] },
  },
  users: {
    ana: { attrs: { grade: 7, staff: true, site: "a", limit: 1000 }, roles: ["director"] },
    ben: { attrs: { grade: 5, staff: true, site: "a", limit: 100 }, roles: ["manager"] },
    cy: { attrs: { grade: 4, staff: true, site: "b" }, roles: ["cashier"] },
    di: { attrs: { grade: 3, staff: true, site: "a", limit: 100 }, roles: ["auditor"] },
    ed: { attrs: { grade: 2, staff: true, site: "a" }, roles: ["clerk"] },
    fay: { attrs: { grade: 6, staff: false, site: "b" }, roles: ["officer"] },
    gus: { attrs: { grade: 3, staff: true, site: "a" } },
  },
  groups: {
    desk: { users: ["cy", "gus"] },
    floor: { users: ["di"], groups: ["desk"] },
    night: { users: ["ed", "ben"] },
  },
};

export const USERS = Object.keys(OFFICE.users);
export const GROUPS = Object.keys(OFFICE.groups);
export const ROLES = Object.keys(OFFICE.roles);
export const ABILITIES = Object.keys(OFFICE.abilities);
export const PERMISSIONS = Object.keys(OFFICE.permissions);

/** The last begins like the first, and is not inside it. */
export const SCOPES = ["eu", "eu/berlin", "eu/paris", "europe"];
