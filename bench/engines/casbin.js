import { createRequire } from "node:module";
import { timing } from "./timing.js";

// Its CommonJS build is over twice as fast as its ES module, and so is comparing the object before calling g().
const { newCachedEnforcer, newEnforcer, newModelFromString, StringAdapter } = createRequire(import.meta.url)("casbin");
const MODEL = `
[request_definition]
r = sub, obj
[policy_definition]
p = sub, obj
[role_definition]
g = _, _
[policy_effect]
e = some(where (p.eft == allow))
[matchers]
m = r.obj == p.obj && g(r.sub, p.sub)`;

export const setUp = timing(async ({ users, roles }, { form }) => {
  const lines = (kind, map) => [...map].flatMap(([key, values]) => values.map((value) => `${kind}, ${key}, ${value}`));
  const adapter = new StringAdapter([...lines("p", roles), ...lines("g", users)].join("\n"));
  const enforcer = await (form === "cached" ? newCachedEnforcer : newEnforcer)(newModelFromString(MODEL), adapter);
  // Only `enforce`, which must be awaited, looks in the cache.
  if (form === "cached") return { can: (user, permission) => enforcer.enforce(user, permission), awaits: true };
  return { can: (user, permission) => enforcer.enforceSync(user, permission) };
});
