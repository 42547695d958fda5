// Puts a workload in Neo4j, in a process whose memory is then given back.
import { openLocum } from "../../dist/index.js";
import { generate } from "../workload/generate.js";
import { lendChains, policyOf } from "../workload/tenant.js";

export async function setUp({ neo4j, tenant, size, hasPolicy }) {
  const workload = generate(size);
  const locum = await openLocum({ neo4j, tenant, policy: hasPolicy ? undefined : policyOf(workload) });
  await lendChains(locum, workload);
  await locum.close();
}
