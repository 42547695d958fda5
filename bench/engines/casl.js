// One ability for each user, built beforehand, with one rule. A permission can be its action or its subject.
import { createMongoAbility } from "@casl/ability";
import { timing } from "./timing.js";

export const setUp = timing(({ users, roles }, { form }) => {
  const ruleOf = (permissions) =>
    form === "actions" ? { action: permissions, subject: "all" } : { action: "use", subject: permissions };
  const abilityOf = (own) => createMongoAbility([ruleOf([...new Set(own.flatMap((role) => roles.get(role)))])]);
  const abilities = new Map(Array.from(users, ([user, own]) => [user, abilityOf(own)]));
  return {
    can:
      form === "actions"
        ? (user, permission) => abilities.get(user).can(permission, "all")
        : (user, permission) => abilities.get(user).can("use", permission),
  };
});
