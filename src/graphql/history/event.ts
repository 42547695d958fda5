import type { GraphQLResolveInfo } from "graphql";
import { Args, Info, ObjectType } from "type-graphql";
import { EventReader, formatRevision, summaryOf, Turnstile, type Entry } from "../../engine/history/index.js";
import type * as Model from "../../model/index.js";
import { User } from "../catalogue/users.js";
import { Grant } from "../grants/grants.js";
import { cutGrants } from "../grants/lists.js";
import type { AnswerBudget } from "../request/answer-budget.js";
import type { Context } from "../request/context.js";
import type { View } from "../request/view.js";
import { CutArgs } from "../schema/cutting.js";
import { Always, Maybe, type Fields } from "../schema/decorators.js";
import { DateTime, Json, Revision } from "../schema/scalars.js";
import { ENDED_USES, Use } from "../usage/uses.js";
import { OutcomeCounts } from "../writes/outcome.js";
import { Refusal, refusalOf } from "../writes/refusal.js";

/** Of an input, so many count as one value of an answer. */
const CHARACTERS_PER_VALUE = 100;
const WITHHELD = "Only whoever made the write, and a holder of locum:audit, may read why it was refused.";
const AS_LEFT = "Their own fields are as it left them, and their `path` and what is below them as they are now.";

const turnstiles = new WeakMap<AnswerBudget, Turnstile>();

/** However many aliases a request has, it reads one long stretch of the log at a time. */
export function inItsTurn<T>({ budget }: Context, work: () => Promise<T>): Promise<T> {
  const turnstile = turnstiles.get(budget) ?? new Turnstile(1);
  turnstiles.set(budget, turnstile);
  return turnstile.pass(work);
}

/** What the events of one page, or one message, are read with. */
export interface Reading {
  readonly context: Context;
  readonly view: View;
  readonly reader: EventReader;
}

export function readingOf(context: Context, view: View): Reading {
  const { snapshot, access } = view;
  return { context, view, reader: new EventReader(snapshot, context.tenant.graph(snapshot), access.audienceOfLog()) };
}

@ObjectType({
  description:
    "A write, made or refused, or what time did at one instant. Its lists and its summary cover only grants that the caller may read.",
})
export class Event {
  @Maybe(() => Revision, "The revision that it made. Null for a refused write.") readonly revision: string | null;
  @Always(() => DateTime, "When it took effect, or was refused.") readonly at: number;
  @Always(() => String, "The name of the mutation, or `time`.") readonly command: string;
  private readonly lists = new Map<Model.Effect, Promise<Model.Grant[]>>();
  private sentence?: Promise<string>;

  constructor(
    private readonly entry: Entry,
    private readonly reading: Reading,
  ) {
    const { revision, token } = entry;
    this.revision = revision === null ? null : formatRevision({ revision, token });
    this.at = entry.at;
    this.command = entry.command;
  }

  @Maybe(
    () => User,
    "Who signed in to make the write; if that was the operator, the user in x-locum-user. Null for the operator in person, and for time.",
  )
  actor(): User | null {
    return this.user(this.entry.actor ?? this.entry.actedAs);
  }

  @Maybe(() => User, "The user in x-locum-user, with whose authority the write was made. Null if there was none.")
  actedAs(): User | null {
    return this.user(this.entry.actedAs);
  }

  @Maybe(() => Json, "As it was sent. Null for time, and for a large refused write. It needs locum:audit.")
  input(@Info() info: GraphQLResolveInfo): Promise<unknown> {
    const { context, view } = this.reading;
    view.access.toAudit("Reading an event's input");
    return inItsTurn(context, async () => {
      context.budget.spend(0, info);
      const text = await this.entry.input();
      context.budget.spend(text.length / CHARACTERS_PER_VALUE, info);
      return JSON.parse(text) as unknown;
    });
  }

  @Always(() => [Refusal], "Why it was refused, up to 20. Of another's write, only the codes without locum:audit.")
  refusals(): Fields<Refusal>[] {
    const { refused, actor, actedAs, actingFor = null } = this.entry;
    const { context, reader, view } = this.reading;
    const refusals = refused?.refusals ?? [];
    const isOwn = (actedAs ?? actor) === context.caller.user && actingFor === (context.caller.actingFor ?? null);
    if (isOwn || !reader.audience) return refusals.map((each) => refusalOf(each, view));
    return [...new Set(refusals.map(({ code }) => code))].map((code) => refusalOf({ code, message: WITHHELD }, view));
  }

  @Always(() => [Grant], `The grants that it made. ${AS_LEFT}`)
  created(@Args(() => CutArgs) args: CutArgs, @Info() info: GraphQLResolveInfo): Promise<Grant[]> {
    return this.grants("created", args, info);
  }

  @Always(() => [Grant], `The grants that it left live, on altered terms of their own. ${AS_LEFT}`)
  changed(@Args(() => CutArgs) args: CutArgs, @Info() info: GraphQLResolveInfo): Promise<Grant[]> {
    return this.grants("changed", args, info);
  }

  @Always(() => [Grant], "The grants that it ended.")
  ended(@Args(() => CutArgs) args: CutArgs, @Info() info: GraphQLResolveInfo): Promise<Grant[]> {
    return this.grants("ended", args, info);
  }

  @Always(() => [Use], ENDED_USES)
  async endedUses(@Info() info: GraphQLResolveInfo): Promise<Use[]> {
    const { context, reader, view } = this.reading;
    const uses = await this.read(() => {
      context.budget.spend(0, info);
      return reader.endedUses(this.entry);
    });
    return uses.map((use) => new Use(use, view));
  }

  @Always(() => OutcomeCounts, "How many grants those three lists have.")
  async counts(@Info() info: GraphQLResolveInfo): Promise<Fields<OutcomeCounts>> {
    const count = async (effect: Model.Effect) => (await this.records(effect, info)).length;
    const [created, changed, ended] = await Promise.all([count("created"), count("changed"), count("ended")]);
    return { created, changed, ended };
  }

  @Always(() => String, "What happened in a sentence, for people. Its wording may change.")
  summary(): Promise<string> {
    return (this.sentence ??= this.read(() => summaryOf(this.entry, this.reading.reader)));
  }

  private user(id: string | null): User | null {
    return id === null ? null : new User(id, this.reading.view);
  }

  private read<T>(work: () => Promise<T>): Promise<T> {
    return this.entry.parts > 0 ? inItsTurn(this.reading.context, work) : work();
  }

  private async grants(effect: Model.Effect, args: CutArgs, info: GraphQLResolveInfo): Promise<Grant[]> {
    return cutGrants(await this.records(effect, info), args, this.reading.view);
  }

  private records(effect: Model.Effect, info: GraphQLResolveInfo): Promise<Model.Grant[]> {
    const { context, reader } = this.reading;
    const list =
      this.lists.get(effect) ??
      this.read(async () => {
        // Once the answer is too large, nothing more is read for it.
        context.budget.spend(0, info);
        const records = await reader.grants(this.entry, effect);
        return reader.audience?.reads ? Promise.all(records.map((record) => this.safe(record))) : records;
      });
    this.lists.set(effect, list);
    return list;
  }

  /** A splice or a handover may since have taken it from a source that the caller has no right to read. */
  private async safe(record: Model.Grant): Promise<Model.Grant> {
    if (record.kind === "assignment" || record.state === "ENDED") return record;
    const { view, reader } = this.reading;
    const present = (await view.grant(record.id)) ?? record;
    const hasMoved = present.kind === "assignment" || present.source !== record.source;
    return hasMoved && !(await reader.reads(record.source)) ? present : record;
  }
}
