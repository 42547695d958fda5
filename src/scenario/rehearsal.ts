import {
  applyDocument,
  DEFAULT_TENANT,
  LocumError,
  openEngine,
  OPERATOR,
  type Limits,
  type Outcome,
} from "../engine/index.js";
import type { ApplyMode } from "../policy/index.js";

/** What applying a document would do, whatever its size, to a tenant in memory that has the `present` policy. */
export async function rehearse(
  document: unknown,
  mode: ApplyMode,
  limits: Partial<Limits>,
  present?: unknown,
): Promise<Outcome> {
  const engine = await openEngine({ limits });
  try {
    const tenant = await engine.tenant(DEFAULT_TENANT);
    if (present !== undefined) {
      const [refusal] = (await applyDocument(tenant, OPERATOR, present, { mode: "MERGE", dryRun: false })).refusals;
      if (refusal)
        throw new LocumError(
          "INVALID",
          `The server's policy cannot be copied, to try this one on it: ${refusal.message}`,
        );
    }
    return await applyDocument(tenant, OPERATOR, document, { mode, dryRun: true });
  } finally {
    await engine.close();
  }
}
