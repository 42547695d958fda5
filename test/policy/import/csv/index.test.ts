import { describe, expect, it } from "vitest";
import { importTables } from "../../../support/tables.js";

describe("importing tables", () => {
  const tables = [
    "user,role\nana,manager\n007,clerk\n",
    "role,permission\nclerk,invoice:read\nmanager,invoice:approve\n",
    "senior,junior\nmanager,clerk\nmanager,trainee\n",
    "group,user\nfinance,ben\n",
    "group,role\nfinance,clerk\n",
    "user,grade\nana,7\n",
  ];

  it("makes one policy that declares all it names", () => {
    expect(importTables(tables)).toMatchObject({ problems: [] });
    expect(importTables(tables).policy).toEqual({
      locum: 1,
      permissions: { "invoice:approve": {}, "invoice:read": {} },
      roles: {
        clerk: { permissions: ["invoice:read"] },
        manager: { juniors: ["clerk", "trainee"], permissions: ["invoice:approve"] },
        trainee: {},
      },
      users: { "007": { roles: ["clerk"] }, ana: { attrs: { grade: 7 }, roles: ["manager"] }, ben: {} },
      groups: { finance: { users: ["ben"], roles: ["clerk"] } },
    });
  });

  it("does not depend on the order of files, or on repeats", () => {
    const text = (files: string[]) => JSON.stringify(importTables(files).policy);
    expect(text([...tables, ...tables].reverse())).toBe(text(tables));
  });

  it("gives each distinct set of permissions one role, named for its content", () => {
    const { users, roles } = importTables("user,permission\n1,a\n2,b\n2,a\n3,a\n3,b\n").policy;
    expect(Object.keys(roles)).toHaveLength(2);
    expect(users[2].roles).toEqual(users[3].roles);
    expect(roles[users[1].roles[0]].permissions).toEqual(["a"]);
    expect(roles[users[2].roles[0]].permissions).toEqual(["a", "b"]);
    expect(importTables("user,permission\nzoe,a\n").policy.users.zoe.roles).toEqual(users[1].roles);
  });

  it("never gives a set's permissions to a named role of the same id", () => {
    const direct = "user,permission\nana,a\n";
    const [id] = importTables(direct).policy.users.ana.roles;
    const { roles, users } = importTables([direct, `user,role\nben,${id}\n`]).policy;
    expect(roles[id]).toEqual({});
    expect(roles[users.ana.roles[0]].permissions).toEqual(["a"]);
  });

  it("writes limited assignments in the long form, under ids that a policy accepts", () => {
    const { assignments, users } = importTables("user,role,scope,until\nuser:a~b,clerk,eu,2031-01-01\n").policy;
    expect(users).toEqual({ "user:a~b": {} });
    expect(Object.entries(assignments)).toEqual([
      [
        expect.stringMatching(/^user-a-b-clerk-[0-9a-f]{12}$/),
        { to: { user: "user:a~b" }, role: "clerk", scope: "eu", validity: { until: "2031-01-01T00:00:00Z" } },
      ],
    ]);
  });

  it("keeps an assignment's id when only its end changes, and loses none that differ only so", () => {
    const ids = (...ends: string[]) =>
      Object.keys(importTables(`group,role,until\n${ends.map((end) => `g,r,${end}\n`).join("")}`).policy.assignments);
    expect(ids("2031-01-01")).toEqual(ids("2032-01-01"));
    expect(ids("2031-01-01", "2032-01-01", "2031-01-01")).toHaveLength(2);
  });

  it("reports every error of every file, and gives no policy", () => {
    const { policy, problems } = importTables([
      'user,role,scope,from,until\nana,\n,clerk\nb"en,clerk\n"x, y",r,eu//x,soon\nzoe,r,,2031-02-01,2031-01-01\na,b,c,,,e\nli,"r\nmo,\n',
      "senior,junior\na,b\nb,a\nc,c\n",
      "",
    ]);
    expect(policy).toBeUndefined();
    expect(problems).toEqual([
      "1.csv:2:5: The role is missing.",
      "1.csv:3:1: The user is missing.",
      expect.stringMatching(/^1.csv:4:2: A cell has a quote/),
      expect.stringMatching(/^1.csv:5:10: The scope "eu\/\/x"/),
      expect.stringMatching(/^1.csv:5:16: "soon" is not a date/),
      expect.stringMatching(/^1.csv:6:19: The assignment ends/),
      expect.stringMatching(/^1.csv:7:9: "e" is in no column/),
      expect.stringMatching(/^1.csv:8:4: This quote is not closed/),
      "1.csv:9:4: The role is missing.",
      '2.csv:3:3: A role would be its own senior: "a" > "b" > "a".',
      '2.csv:4:3: A role would be its own senior: "c" > "c".',
      "3.csv:1:1: The file is empty.",
    ]);
  });

  it("counts lines through blank ones, CRLF and quoted line breaks", () => {
    expect(importTables('\r\n \r\nuser,address\r\nana,"a\r\nb"\r\n\r\n,c\r\n').places).toEqual(["error 7:1"]);
    expect(importTables("user\trole\tscope\n\t\t\nana\t\teu\n").places).toEqual(["error 3:5"]);
  });

  it("leaves out, as losses, what a policy would read differently", () => {
    const { policy, places } = importTables([
      `role,permission\nr,locum:admin\nr,invoice:*\nr,${"p".repeat(257)}\nr,caf\u00e9\ns,cafe\u0301\nr,fine\n`,
      "user,role,scope\nana,r,eu/*\n",
    ]);
    expect(places).toEqual(["loss 2:3", "loss 3:3", "loss 4:3", "loss 6:3", "loss 2:7"]);
    expect(policy).toEqual({ locum: 1, permissions: { fine: {} }, roles: { r: { permissions: ["fine"] }, s: {} } });
  });

  it("points out ids that look like slips, and keeps them", () => {
    const { policy, places } = importTables("user,role\nana,clerk\nben,CLERK\n10.0,n/a\n");
    expect(places).toEqual(["note 3:5", "note 4:1", "note 4:6"]);
    expect(Object.keys(policy.roles)).toEqual(["CLERK", "clerk", "n/a"]);
  });

  it.each(["1.23457E+11", "#N/A", '"a\nb"', "a\u001b[0m"])("refuses the id %j", (id) => {
    expect(importTables(`user,role\n${id},clerk\n`).places).toEqual(["error 2:1"]);
  });
});
