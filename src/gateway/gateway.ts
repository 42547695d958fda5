import type { Logger } from "../engine/index.js";
import type { QueryLimits } from "../graphql/index.js";
import { tellingOfUnknown } from "./directives/unknown-permissions.js";
import { Served, type Surroundings } from "./run/served.js";
import { Subgraphs } from "./run/subgraphs.js";
import { messageOf } from "./supergraph/compose.js";
import { sourceOf, type SupergraphSettings } from "./supergraph/sources.js";

export interface GatewayOptions {
  readonly supergraph: SupergraphSettings;
  /** Milliseconds for one call of a subgraph. */
  readonly deadline: number;
  /** Milliseconds between two looks for a new supergraph. */
  readonly pollInterval: number;
  /** Of Locum's own subgraph. */
  readonly ownSdl: string;
  readonly limits: QueryLimits;
  readonly log: Logger;
}

export interface Gateway {
  /** The newest supergraph that could be served. */
  served(): Served;
  close(): Promise<void>;
}

/** Throws if the first supergraph cannot be served. A later one that cannot is logged, and the last one stays. */
export async function openGateway({ limits, log, ...options }: GatewayOptions): Promise<Gateway> {
  const subgraphs = new Subgraphs(options.deadline, log);
  const around: Surroundings = {
    limits,
    subgraphs,
    onUnknownPermission: tellingOfUnknown((permission, message) => {
      log.warn({ permission }, message);
    }),
  };
  try {
    const source = sourceOf(options.supergraph, options.ownSdl, subgraphs);
    const first = await source();
    let served = new Served(first.build(), around);
    let seen = first.text;
    let complaint: string | undefined;
    let timer: NodeJS.Timeout | undefined;

    const reload = async () => {
      const next = await source();
      if (next.text === seen || !timer) return;
      seen = next.text;
      complaint = undefined;
      served = new Served(next.build(), around);
      log.info({}, "serving a new supergraph");
    };
    const complain = (error: unknown) => {
      const cause = messageOf(error);
      if (cause !== complaint) log.error({ cause }, "the new supergraph cannot be served, so the old one stays");
      complaint = cause;
    };
    timer = setTimeout(
      () =>
        void reload()
          .catch(complain)
          .then(() => timer?.refresh()),
      options.pollInterval,
    ).unref();

    return {
      served: () => served,
      close() {
        clearTimeout(timer);
        timer = undefined;
        return subgraphs.close();
      },
    };
  } catch (error) {
    await subgraphs.close();
    throw error;
  }
}
