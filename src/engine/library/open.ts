import { fileURLToPath } from "node:url";
import { LocumError, type PolicyDocument, type Refusal } from "../../model/index.js";
import { faultsOf, FileFaults, formatFault, readPolicyFile, UnreadableFile } from "../../policy/index.js";
import type { Neo4jSettings } from "../../store/index.js";
import { applyDocument } from "../apply-document.js";
import { openEngine } from "../engine.js";
import { DEFAULT_TENANT } from "../surroundings.js";
import { LIMITS, OPERATOR, type Engine, type Limits, type Tenant } from "../types.js";
import { mustBeText, mustHaveOnly } from "./arguments.js";
import { locumOf, type Locum } from "./locum.js";

export interface LocumOptions {
  /** A policy document, or the path or URL of a YAML or JSON file. It is merged into what the tenant has. */
  policy?: PolicyDocument | string | URL | undefined;
  /** Without it, everything is kept in memory and lost at the end. */
  neo4j?: Neo4jSettings | undefined;
  /** `default` if left out. On Neo4j, any other must exist, unless there is a policy to make it from. */
  tenant?: string | undefined;
  limits?: Partial<Limits> | undefined;
}

interface Policy {
  readonly document: unknown;
  readonly describe: (refusals: readonly Refusal[]) => string[];
}

async function readPolicy(policy: NonNullable<LocumOptions["policy"]>): Promise<Policy> {
  if (typeof policy !== "string" && !(policy instanceof URL)) {
    return { document: policy, describe: (refusals) => refusals.map(({ code, message }) => `${message} (${code})`) };
  }
  if (policy instanceof URL && policy.protocol !== "file:")
    throw new LocumError("INVALID", "A policy's URL must be a file's.");
  try {
    const file = await readPolicyFile(typeof policy === "string" ? policy : fileURLToPath(policy));
    return { document: file.document, describe: (refusals) => faultsOf(file, refusals).map(formatFault) };
  } catch (cause) {
    if (!(cause instanceof FileFaults || cause instanceof UnreadableFile)) throw cause;
    throw new LocumError("INVALID", cause.message, { cause });
  }
}

async function makeIfMissing(engine: Engine, id: string): Promise<void> {
  const [refusal] = (await engine.createTenant(id)).refusals;
  if (refusal && refusal.code !== "ALREADY_EXISTS") throw new LocumError("INVALID", refusal.message);
}

async function apply(tenant: Tenant, { document, describe }: Policy): Promise<void> {
  const { ok, refusals } = await applyDocument(tenant, OPERATOR, document);
  if (!ok) throw new LocumError("INVALID", ["The policy was refused:", ...describe(refusals)].join("\n"));
}

function vet(options: LocumOptions): void {
  mustHaveOnly(options, ["policy", "neo4j", "tenant", "limits"], "openLocum's options");
  const { neo4j, tenant = DEFAULT_TENANT, limits } = options;
  mustBeText(tenant, "tenant");
  if (limits !== undefined) mustHaveOnly(limits, Object.keys(LIMITS), "limits");
  if (neo4j === undefined) return;
  mustHaveOnly(neo4j, ["uri", "username", "password", "database"], "neo4j");
  for (const name of ["uri", "username", "password"] as const) mustBeText(neo4j[name], `neo4j.${name}`);
  if (neo4j.database !== undefined) mustBeText(neo4j.database, "neo4j.database");
}

/** Opens one tenant. Throws INVALID, with every fault, for a policy that is refused, and UNAVAILABLE if Neo4j is. */
export async function openLocum(options: LocumOptions = {}): Promise<Locum> {
  vet(options);
  const { neo4j, limits, tenant: id = DEFAULT_TENANT } = options;
  const policy = options.policy === undefined ? undefined : await readPolicy(options.policy);
  const engine = await openEngine({ neo4j, limits, keepLog: false, makeDefault: id === DEFAULT_TENANT });
  try {
    if (id !== DEFAULT_TENANT && (policy ?? !neo4j)) await makeIfMissing(engine, id);
    const tenant = await engine.tenant(id);
    if (policy) await apply(tenant, policy);
    return locumOf(engine, tenant);
  } catch (error) {
    await engine.close();
    throw error;
  }
}
