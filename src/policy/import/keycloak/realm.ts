import { z } from "zod";
import { isObject } from "../../../model/index.js";
import { type Problems, quoted } from "../problems.js";
import { type Found, itemsOf, listOf, mapOf, shaped, type Where } from "../structured.js";

const optionalText = z.string().nullish();
const flag = z
  .string()
  .toLowerCase()
  .pipe(z.enum(["true", "false"]))
  .nullish();
const names = listOf(z.string());

/** The first releases called a client an application. */
const mappings = { realmRoles: names, clientRoles: mapOf(names), applicationRoles: mapOf(names) };
export type Mappings = z.infer<z.ZodObject<typeof mappings>>;

const role = z.object({
  name: z.string(),
  composites: z.object({ realm: names, client: mapOf(names), application: mapOf(names) }).nullish(),
});
export type Role = z.infer<typeof role>;

export interface Group extends Mappings {
  name: string;
  subGroups: Group[];
}
const group: z.ZodType<Group> = z.object({ name: z.string(), ...mappings, subGroups: listOf(z.lazy(() => group)) });

const user = z.object({
  username: z.string(),
  firstName: optionalText,
  lastName: optionalText,
  enabled: flag,
  groups: names,
  ...mappings,
});
export type User = z.infer<typeof user>;

const client = z.object({
  clientId: optionalText,
  name: optionalText,
  defaultRoles: names,
  authorizationSettings: z.unknown().optional(),
});

/** A users file has the same form, with nothing but `realm` and its users. */
const realm = z.object({
  realm: optionalText,
  enabled: flag,
  roles: z.object({ realm: listOf(role), client: mapOf(listOf(role)), application: mapOf(listOf(role)) }).nullish(),
  groups: listOf(group),
  users: listOf(user),
  federatedUsers: listOf(z.unknown()),
  clients: listOf(client),
  applications: listOf(client),
  defaultRole: z.object({ name: z.string() }).nullish(),
  defaultRoles: names,
  defaultGroups: names,
});
export type RealmPart = z.infer<typeof realm> & { where: Where };

const isRealm = (value: unknown) => isObject(value) && ["realm", "roles", "users"].some((key) => key in value);

/** What the documents say of one realm: the `chosen` one, or the only one. */
export function partsOfRealm(documents: Found[], chosen: string | undefined, problems: Problems): RealmPart[] {
  const parts = documents.flatMap((document) => {
    const items = itemsOf(document);
    if (items.length === 0 || !items.every(({ value }) => isRealm(value))) {
      problems.add("error", document.where(), 'This is not a realm or a users file of Keycloak: it has no "realm".');
      return [];
    }
    return items.flatMap((item) => {
      const part = shaped(realm, item, problems);
      return part ? [{ ...part, where: item.where }] : [];
    });
  });
  const realms = [...new Set(parts.flatMap((part) => part.realm ?? []))];
  const [first] = parts;
  if (first && (chosen === undefined ? realms.length > 1 : !realms.includes(chosen))) {
    const held = realms.map(quoted).join(", ") || "none by name";
    const message =
      chosen === undefined
        ? `The files hold several realms: ${held}. Each is a tenant of its own; choose one with --realm.`
        : `The files hold no realm ${quoted(chosen)}. They hold ${held}.`;
    problems.add("error", first.where("realm"), message);
  }
  return parts.filter((part) => chosen === undefined || (part.realm ?? chosen) === chosen);
}
