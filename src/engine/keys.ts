import { hash as hashOf, randomBytes, timingSafeEqual } from "node:crypto";

const SECRET = /^locum_([a-z0-9-]{1,63})_([0-9a-f]{16})_[0-9a-f]{64}$/;
const SECRETS = /(locum_[a-z0-9-]{1,63}_[0-9a-f]{16}_)[0-9a-f]+/g;

export function digest(text: string): string {
  return hashOf("sha256", text);
}

/** The secret names its tenant and its key, so that signing in needs no search. At 256 bits it needs no slow hash. */
export function newKey(tenant: string): { id: string; secret: string; hash: string } {
  const id = randomBytes(8).toString("hex");
  const secret = `locum_${tenant}_${id}_${randomBytes(32).toString("hex")}`;
  return { id, secret, hash: digest(secret) };
}

export function parseSecret(secret: string): { tenant: string; id: string } | undefined {
  const [, tenant, id] = SECRET.exec(secret) ?? [];
  return tenant === undefined || id === undefined ? undefined : { tenant, id };
}

export function isSecretOf(secret: string, hash: string): boolean {
  const [given, kept] = [Buffer.from(digest(secret)), Buffer.from(hash)];
  return given.length === kept.length && timingSafeEqual(given, kept);
}

export function withoutSecrets(text: string): string {
  return text.replace(SECRETS, "$1...");
}
