import { randomUUID } from "node:crypto";
import { clientOf } from "../harness/load.js";
import { run, scratchFolder, start } from "../harness/processes.js";
import { relationshipsOf, typesOf, writeAll } from "../workload/relationships.js";
import { BATCH } from "./forms.js";
import { freePorts, LOOPBACK, untilListening, untilReady } from "./listening.js";
import { cpuMsOf } from "./postgres.js";

const FLAGS = [
  ...["--telemetry-endpoint=", "--metrics-enabled=false", "--http-enabled"],
  // With the default of 5 seconds, the cache would empty during the others' turns.
  "--datastore-revision-quantization-interval=1h",
];
const ANSWERS = { PERMISSIONSHIP_HAS_PERMISSION: true, PERMISSIONSHIP_NO_PERMISSION: false };

function schemaOf(prefix, workload) {
  const holder = ([type, relation]) => `${prefix}/${type}${relation ? `#${relation}` : ""}`;
  const definition = ([type, relation, holders]) =>
    `definition ${prefix}/${type} {\n relation ${relation}: ${holders.map(holder).join(" | ")}\n}`;
  return [`definition ${prefix}/user {}`, ...typesOf(workload).map(definition)];
}

const objectOf = (prefix, type, objectId) => ({ objectType: `${prefix}/${type}`, objectId });

/** Any revision that has the workload will do, so every answer may come from the cache. */
function formsOf(prefix, headers, loadedAt) {
  const consistency = { atLeastAsFresh: loadedAt };
  const item = ({ user, permission }) => ({
    resource: objectOf(prefix, "perm", permission),
    permission: "use",
    subject: { object: objectOf(prefix, "user", user) },
  });
  const single = {
    path: "/v1/permissions/check",
    headers,
    size: 1,
    body: ([check]) => ({ consistency, ...item(check) }),
    answers: ({ permissionship }) => [ANSWERS[permissionship]],
  };
  const checkbulk = {
    path: "/v1/permissions/checkbulk",
    headers,
    size: BATCH,
    body: (checks) => ({ consistency, items: checks.map(item) }),
    answers: ({ pairs }) => pairs.map((pair) => pair.error ?? ANSWERS[pair.item.permissionship]),
  };
  return { single, batches: { checkbulk } };
}

export async function startSpiceDb(program, database) {
  const options = { cwd: scratchFolder(), env: { GOGC: "400" } };
  const datastore = ["--datastore-engine=postgres", `--datastore-conn-uri=${database.uri}`];
  const common = [...datastore, "--skip-release-check", "--log-level=error"];
  await run(program, ["datastore", "migrate", "head", ...common], options);
  const [key, [http, grpc]] = [randomUUID(), await freePorts(2)];
  const addresses = [`--http-addr=${LOOPBACK}:${http}`, `--grpc-addr=${LOOPBACK}:${grpc}`];
  const child = start(program, ["serve", ...common, ...addresses, `--grpc-preshared-key=${key}`, ...FLAGS], options);
  await untilListening("SpiceDB", child, http);
  const [origin, headers] = [`http://${LOOPBACK}:${http}`, { authorization: `Bearer ${key}` }];
  const { json } = clientOf(origin, 1);
  const schemas = [];

  /** There is one schema, so each workload's types have a prefix. */
  async function load(workload) {
    const prefix = `load${schemas.length}`;
    schemas.push(schemaOf(prefix, workload));
    await untilReady("SpiceDB", child, () => json("/v1/schema/write", headers, { schema: schemas.flat().join("\n") }));
    const update = ([type, id, relation, holderType, holder, optionalRelation]) => ({
      operation: "OPERATION_CREATE",
      relationship: {
        resource: objectOf(prefix, type, id),
        relation,
        subject: { object: objectOf(prefix, holderType, holder), optionalRelation },
      },
    });
    let last;
    await writeAll(relationshipsOf(workload), 1000, database, async (some) => {
      last = await json("/v1/relationships/write", headers, { updates: some.map(update) });
    });
    return formsOf(prefix, headers, last.writtenAt);
  }
  return { origin, load, cpuMs: () => cpuMsOf(child.pid) + database.cpuMs() };
}
