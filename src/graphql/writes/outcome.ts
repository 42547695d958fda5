import { Args, Int, ObjectType } from "type-graphql";
import { entryChanges, lossesBetween, usesEndedBy } from "../../engine/index.js";
import type * as Engine from "../../engine/index.js";
import type * as Model from "../../model/index.js";
import { Block } from "../grants/blocks.js";
import { Grant } from "../grants/grants.js";
import { cutGrants } from "../grants/lists.js";
import type { View } from "../request/view.js";
import { CutArgs, type Cut } from "../schema/cutting.js";
import { Always, Maybe, type Fields } from "../schema/decorators.js";
import { SearchArgs, type Page } from "../schema/paging.js";
import { Revision } from "../schema/scalars.js";
import { ENDED_USES, Use } from "../usage/uses.js";
import { EntryChangeConnection, entryChangePage } from "./entry-changes.js";
import { LossArgs, LossConnection, lossPage } from "./losses.js";
import { Refusal, refusalOf } from "./refusal.js";

@ObjectType({ description: "The lengths of an outcome's or event's lists of grants." })
export class OutcomeCounts {
  @Always(() => Int, "Of `created`.") created!: number;
  @Always(() => Int, "Of `changed`.") changed!: number;
  @Always(() => Int, "Of `ended`.") ended!: number;
}

@ObjectType({
  description:
    "What a write did or, in a dry run, would do. All that is read below it is as the write leaves the tenant. A refusal is reported here, not as an error.",
})
export class Outcome {
  @Always(() => Boolean, "True if nothing refused it.") readonly ok: boolean;

  @Always(() => Revision, "Pass it as `atLeast` to read this write on any server. If nothing changed, the latest.")
  readonly revision: string;

  @Always(() => [String], "Things that were allowed, but look like mistakes.") readonly warnings: readonly string[];

  private lost?: Promise<Model.GrantLoss[]>;
  private edits?: Promise<Model.EntryChange[]>;

  constructor(
    private readonly outcome: Engine.Outcome,
    private readonly view: View,
  ) {
    this.ok = outcome.ok;
    this.revision = outcome.revision;
    this.warnings = outcome.warnings;
  }

  @Always(() => [Refusal], "Why nothing was written, in no set order. There may be more faults behind these.")
  refusals(): Fields<Refusal>[] {
    return this.outcome.refusals.map((refusal) => refusalOf(refusal, this.view));
  }

  @Always(() => [Grant], "The grants that it made.")
  created(@Args(() => CutArgs) args: CutArgs): Cut<Grant> {
    return cutGrants(this.outcome.created, args, this.view);
  }

  @Always(() => [Grant], "The grants that are still live, on altered terms of their own.")
  changed(@Args(() => CutArgs) args: CutArgs): Cut<Grant> {
    return cutGrants(this.outcome.changed, args, this.view);
  }

  @Always(() => [Grant], "The grants that it ended, down to the last that rested on them.")
  ended(@Args(() => CutArgs) args: CutArgs): Cut<Grant> {
    return cutGrants(this.outcome.ended, args, this.view);
  }

  @Always(() => OutcomeCounts, "How many grants it made, changed and ended.")
  counts(): Fields<OutcomeCounts> {
    const { created, changed, ended } = this.outcome;
    return { created: created.length, changed: changed.length, ended: ended.length };
  }

  @Always(
    () => LossConnection,
    "The grants by which someone now has less, whether they ended or not, as far as the caller may read them. A grant that only ends sooner, or has a new condition, is not among them.",
  )
  async losses(@Args(() => LossArgs) page: LossArgs): Promise<Page<object>> {
    const { outcome, view } = this;
    this.lost ??= view.inTurns(lossesBetween(outcome.base, view.snapshot.state, outcome.changes, view.snapshot.now));
    return lossPage(await this.lost, outcome, page, view);
  }

  @Always(
    () => EntryChangeConnection,
    "The entries of the policy that it touched, by section and id. It needs locum:read.",
  )
  async entries(@Args(() => SearchArgs) page: SearchArgs): Promise<Page<object>> {
    this.view.access.toPolicy();
    this.edits ??= this.view.inTurns(entryChanges(this.outcome.changes));
    return entryChangePage(await this.edits, page, this.view);
  }

  @Maybe(() => Use, "For `startUse`, `continueUse` and `endUse`: the use, as the write leaves it.")
  use(): Use | null {
    return this.outcome.use && new Use(this.outcome.use, this.view);
  }

  @Always(() => [Use], ENDED_USES)
  endedUses(): Use[] {
    return this.view.access.readsUses ? usesEndedBy(this.outcome.changes).map((use) => new Use(use, this.view)) : [];
  }

  @Always(() => [Block], "The blocks that it made or lifted.")
  blocks(): Block[] {
    return this.outcome.blocks.map((block) => new Block(block, this.view, true));
  }

  @Always(() => [Grant], "For `revoke`: the other grants by which the holder keeps some of what was taken.")
  stillHeldVia(@Args(() => CutArgs) args: CutArgs): Cut<Grant> {
    return cutGrants(this.view.listed(this.outcome.stillHeldVia), args, this.view);
  }
}
