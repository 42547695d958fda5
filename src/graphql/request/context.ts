import type { Caller, Engine, Outcome, Snapshot, Tenant } from "../../engine/index.js";
import type { Command } from "../../model/index.js";
import { Access } from "./access.js";
import { AnswerBudget } from "./answer-budget.js";
import { warnOfStoredWrites } from "./errors.js";
import { QUERY_LIMITS, withDefaults, type QueryLimits } from "./limits.js";
import { View } from "./view.js";

export interface ContextOptions {
  readonly engine: Engine;
  readonly tenant: Tenant;
  readonly caller: Caller;
  /** For all the caller's checks, whatever their arguments say. */
  readonly onBehalfOf?: string | undefined;
  readonly limits?: Partial<QueryLimits>;
}

/** What the resolvers of one request share. */
export class Context {
  readonly engine: Engine;
  readonly tenant: Tenant;
  readonly caller: Caller;
  readonly limits: QueryLimits;
  readonly budget: AnswerBudget;
  /** Pinned when the request begins. Only the request's own writes move it on. */
  view: View;
  /** An object, since Apollo gives the resolvers a shallow copy of the context. */
  private readonly stored = { anything: false };
  private readonly onBehalfOf: string | undefined;
  private readonly fresher = new Map<string, Promise<View>>();

  constructor({ engine, tenant, caller, onBehalfOf, limits }: ContextOptions) {
    this.engine = engine;
    this.tenant = tenant;
    this.caller = caller;
    this.onBehalfOf = onBehalfOf;
    this.limits = withDefaults(QUERY_LIMITS, limits);
    this.budget = new AnswerBudget(this.limits);
    this.view = this.viewOf(tenant.snapshot());
  }

  viewAtLeast(revision: string | null | undefined): View | Promise<View> {
    if (revision === null || revision === undefined) return this.view;
    let view = this.fresher.get(revision);
    if (!view) {
      view = this.tenant.atLeast(revision).then((snapshot) => this.viewOf(snapshot));
      this.fresher.set(revision, view);
    }
    return view;
  }

  async write(command: Command, dryRun: boolean): Promise<{ outcome: Outcome; view: View }> {
    const outcome = await this.tenant.write(this.caller, command, { dryRun, untouched: true });
    const view = this.viewAfter(outcome);
    if (!dryRun) {
      this.noteWrite(outcome);
      this.view = this.viewOf(outcome.snapshot);
    }
    return { outcome, view };
  }

  noteWrite({ ok }: Outcome): void {
    this.stored.anything ||= ok;
  }

  /** To be given the operation's errors before they are formatted. */
  amend(errors: readonly unknown[]): void {
    if (this.stored.anything) warnOfStoredWrites(errors);
  }

  /** With the rights that the caller had when they wrote. */
  viewAfter(outcome: Outcome): View {
    return new View(outcome.snapshot, () => outcome.graph, this.view.access, this.limits);
  }

  viewOf(snapshot: Snapshot): View {
    const access = new Access(this.caller, snapshot, this.onBehalfOf);
    return new View(snapshot, () => this.tenant.graph(snapshot), access, this.limits);
  }
}

/** One for each request. Throws UNAVAILABLE if the tenant is stale. */
export function createContext(options: ContextOptions): Context {
  return new Context(options);
}
