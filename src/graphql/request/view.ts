import DataLoader from "dataloader";
import { inTurns, type Graph, type Snapshot } from "../../engine/index.js";
import type { Grant, Listing, Sequence, Work } from "../../model/index.js";
import type { Access } from "./access.js";
import type { QueryLimits } from "./limits.js";

type CascadeRequest = Parameters<Graph["cascades"]>[0][number];

function loadersOn(graph: Graph) {
  return {
    grant: new DataLoader((ids: readonly string[]) => graph.grants([...ids])),
    pastUse: new DataLoader((ids: readonly string[]) => graph.pastUses([...ids])),
    path: new DataLoader((ids: readonly string[]) => graph.paths([...ids])),
    depth: new DataLoader((ids: readonly string[]) => graph.depths([...ids])),
    width: new DataLoader((ids: readonly string[]) => graph.widths([...ids])),
    height: new DataLoader((ids: readonly string[]) => graph.heights([...ids])),
    cascade: new DataLoader((requests: readonly CascadeRequest[]) => graph.cascades([...requests]), {
      cacheKeyFn: (request) => JSON.stringify(request),
    }),
  };
}

function* oneByOne(works: readonly Work<unknown>[]): Work<unknown[]> {
  const results: unknown[] = [];
  for (const work of works) {
    try {
      results.push(yield* work);
    } catch (error) {
      results.push(error);
    }
    yield;
  }
  return results;
}

/**
 * One state of the tenant as one caller sees it. Every object of an answer carries the view that it came from, so all
 * that is below an outcome, or below a check with `atLeast`, is read from that state.
 */
export class View {
  private loaders?: ReturnType<typeof loadersOn>;
  private works?: DataLoader<Work<unknown>, unknown>;

  constructor(
    readonly snapshot: Snapshot,
    private readonly graph: () => Graph,
    readonly access: Access,
    readonly limits: QueryLimits,
  ) {}

  get load(): ReturnType<typeof loadersOn> {
    return (this.loaders ??= loadersOn(this.graph()));
  }

  /**
   * For a field of which an answer may have thousands. Their work shares one slice at a time, where each would take its
   * own, and they finish together, so that what is below them still falls into one statement.
   */
  inTurns<Result>(work: Work<Result>): Promise<Result> {
    this.works ??= new DataLoader((works) => inTurns(oneByOne(works)), { cache: false });
    return this.works.load(work) as Promise<Result>;
  }

  /** Live or ended. */
  async grant(id: string): Promise<Grant | undefined> {
    return this.snapshot.grant(id) ?? this.snapshot.endedGrant(id) ?? this.load.grant.load(id);
  }

  /** Those of some live grants that may stand in a list of the caller's own. */
  listed<G extends Grant>(grants: readonly G[]): readonly G[] {
    return this.access.actingFor === null ? grants : grants.filter((grant) => this.access.lists(this.snapshot, grant));
  }

  /** The same, of a long list. */
  own(among: Sequence<Grant>): Listing<Grant> {
    return {
      among,
      keeps: this.access.actingFor === null ? undefined : (grant) => this.access.lists(this.snapshot, grant),
    };
  }

  /** Throws unless the grant concerns the caller. */
  async admit(grant: Grant): Promise<void> {
    await this.access.toGrant(this.snapshot, async () => {
      const live = this.snapshot.grant(grant.id);
      return live ? this.snapshot.livePath(live) : this.load.path.load(grant.id);
    });
  }
}
