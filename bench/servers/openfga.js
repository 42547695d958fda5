import { clientOf } from "../harness/load.js";
import { run, scratchFolder, start } from "../harness/processes.js";
import { relationshipsOf, typesOf, writeAll } from "../workload/relationships.js";
import { authzenForms, BATCH } from "./forms.js";
import { freePorts, LOOPBACK, untilListening, untilReady } from "./listening.js";
import { cpuMsOf } from "./postgres.js";

const FLAGS = [
  ...["--metrics-enabled=false", "--playground-enabled=false", "--trace-enabled=false", "--log-level=error"],
  ...["--datastore-max-idle-conns=30", "--experimentals=authzen,pipeline_list_objects,weighted_graph_check"],
  ...["--check-query-cache-enabled", "--check-iterator-cache-enabled", "--check-cache-limit=1000000"],
  // With the default of 10 seconds, the caches would empty during the others' turns.
  ...["--check-query-cache-ttl=1h", "--check-iterator-cache-ttl=1h", "--request-timeout=60s"],
];

function modelOf(workload) {
  const definition = ([type, relation, holders]) => ({
    type,
    relations: { [relation]: { this: {} } },
    metadata: {
      relations: {
        [relation]: { directly_related_user_types: holders.map(([type, relation]) => ({ type, relation })) },
      },
    },
  });
  return { schema_version: "1.1", type_definitions: [{ type: "user" }, ...typesOf(workload).map(definition)] };
}

const tupleOf = ([type, id, relation, holderType, holder, through]) => ({
  object: `${type}:${id}`,
  relation,
  user: `${holderType}:${holder}${through ? `#${through}` : ""}`,
});

/** The model is named, so that it is not looked up for each request. */
function formsOf(store, model) {
  const entities = ({ permission }) => ({ action: { name: "use" }, resource: { type: "perm", id: permission } });
  const { evaluation, evaluations } = authzenForms(store, { "openfga-authorization-model-id": model }, entities);
  const item = ({ user, permission }, i) => ({
    tuple_key: tupleOf(["perm", permission, "use", "user", user]),
    correlation_id: `${i}`,
  });
  const batchCheck = {
    path: `${store}/batch-check`,
    size: BATCH,
    body: (checks) => ({ authorization_model_id: model, checks: checks.map(item) }),
    // JavaScript puts keys that are numbers in order.
    answers: ({ result }) => Object.values(result).map(({ allowed, error }) => error ?? allowed),
  };
  return { single: evaluation, batches: { "AuthZEN evaluations": evaluations, "batch-check": batchCheck } };
}

export async function startOpenFga(program, database) {
  const options = { cwd: scratchFolder(), env: { GOGC: "400" } };
  const datastore = ["--datastore-engine=postgres", `--datastore-uri=${database.uri}`];
  await run(program, ["migrate", ...datastore], options);
  const [http, grpc] = await freePorts(2);
  const addresses = [`--http-addr=${LOOPBACK}:${http}`, `--grpc-addr=${LOOPBACK}:${grpc}`];
  const child = start(program, ["run", ...datastore, ...addresses, ...FLAGS], options);
  await untilListening("OpenFGA", child, http);
  const origin = `http://${LOOPBACK}:${http}`;
  const { json } = clientOf(origin, 1);

  /** Into a store of its own. */
  async function load(workload) {
    const { id } = await untilReady("OpenFGA", child, () => json("/stores", {}, { name: "bench" }));
    const store = `/stores/${id}`;
    const { authorization_model_id } = await json(`${store}/authorization-models`, {}, modelOf(workload));
    await writeAll(relationshipsOf(workload), 100, database, (some) =>
      json(`${store}/write`, {}, { authorization_model_id, writes: { tuple_keys: some.map(tupleOf) } }),
    );
    return formsOf(store, authorization_model_id);
  }
  return { origin, load, cpuMs: () => cpuMsOf(child.pid) + database.cpuMs() };
}
