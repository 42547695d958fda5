import type { Graph, Tenant } from "../../engine/index.js";
import type { Trace } from "./tracer.js";

function tracedGraph(graph: Graph, trace: Trace): Graph {
  return {
    grants: (ids) => trace.step("graph grants", () => graph.grants(ids)),
    pastUses: (ids) => trace.step("graph past uses", () => graph.pastUses(ids)),
    paths: (ids) => trace.step("graph paths", () => graph.paths(ids)),
    depths: (ids) => trace.step("graph depths", () => graph.depths(ids)),
    widths: (ids) => trace.step("graph widths", () => graph.widths(ids)),
    heights: (ids) => trace.step("graph heights", () => graph.heights(ids)),
    cascades: (requests) => trace.step("graph cascades", () => graph.cascades(requests)),
  };
}

/** The same tenant, with a span for each thing that a request may have to wait for. */
export function traced(tenant: Tenant, trace: Trace): Tenant {
  const timed: Pick<Tenant, "write" | "createKey" | "atLeast" | "graph"> = {
    write: (caller, command, options) =>
      trace.step(`write ${command.name}`, () => tenant.write(caller, command, options)),
    createKey: (caller, input) => trace.step("write createKey", () => tenant.createKey(caller, input)),
    atLeast: (revision) => trace.step("atLeast", () => tenant.atLeast(revision)),
    graph: (snapshot) => tracedGraph(tenant.graph(snapshot), trace),
  };
  return new Proxy(tenant, {
    get(_, name) {
      const member: unknown = Reflect.get(Object.hasOwn(timed, name) ? timed : tenant, name);
      return typeof member === "function" ? (member.bind(tenant) as unknown) : member;
    },
  });
}
