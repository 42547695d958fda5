import { createHash, randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CannotRun } from "../cannot-run.js";
import { holdsData } from "./home.js";

export const USERNAME = "neo4j";
const SHORTEST = 8;
const HASH_ROUNDS = 1024;

export const passwordFile = (dir: string): string => join(dir, "password");

export function refuseUnfitPassword(password: string): void {
  if (password.length < SHORTEST) {
    throw new CannotRun(`NEO4J_PASSWORD is too short: Neo4j needs at least ${SHORTEST} characters.`);
  }
  if (/[\r\n]/.test(password)) throw new CannotRun("NEO4J_PASSWORD has a line break in it.");
}

/** The password of the database in `dir`. Only one that has never been booted can be given another. */
export function settlePassword(dir: string, given: string | undefined): string {
  const file = passwordFile(dir);
  const kept = (existsSync(file) && readFileSync(file, "utf8").replace(/\r?\n$/, "")) || undefined;
  if (!holdsData(dir)) {
    const password = given ?? kept ?? randomBytes(16).toString("hex");
    writeSecret(file, password);
    writeSecret(join(dir, "data", "dbms", "auth.ini"), initialUser(password));
    return password;
  }
  if (given !== undefined && kept !== undefined && given !== kept) {
    throw new CannotRun(`NEO4J_PASSWORD is not the password of the Neo4j in ${dir}; unset it to use ${file}.`);
  }
  const password = given ?? kept;
  if (password === undefined) throw new CannotRun(`${file} is missing; set NEO4J_PASSWORD to that Neo4j's password.`);
  return password;
}

/**
 * What `neo4j-admin dbms set-initial-password` writes. That tool takes the password on its command line, where
 * every user of the machine can read it, and costs a second JVM start.
 */
function initialUser(password: string): string {
  const salt = randomBytes(32);
  let hash = Buffer.concat([salt, Buffer.from(password)]);
  for (let round = 0; round < HASH_ROUNDS; round++) hash = createHash("sha256").update(hash).digest();
  return `${USERNAME}:SHA-256,${hash.toString("hex")},${salt.toString("hex")},${HASH_ROUNDS}:`;
}

function writeSecret(file: string, line: string): void {
  mkdirSync(dirname(file), { recursive: true });
  // The mode counts only for a new file.
  rmSync(file, { force: true });
  writeFileSync(file, `${line}\n`, { mode: 0o600 });
}
