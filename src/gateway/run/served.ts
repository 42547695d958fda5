import {
  executeSync,
  Kind,
  OperationTypeNode,
  type FormattedExecutionResult,
  type GraphQLFormattedError,
} from "graphql";
import { certain, LocumError, type Tenant } from "../../engine/index.js";
import type { OperationRequest, QueryLimits } from "../../graphql/index.js";
import { Judge, snapshotIfFresh, type Asker } from "../directives/judge.js";
import { Ledger, type Loan } from "../directives/ledger.js";
import { Admission, type Admitted, type Rejected } from "../operation/admit.js";
import type { Slot } from "../operation/shape.js";
import type { Step } from "../operation/step.js";
import { IN_PROCESS, type Supergraph } from "../supergraph/supergraph.js";
import { answerOf } from "./answer.js";
import { bookBeforeSending, dueBelowRoot } from "./bookings.js";
import { denialsOf, fetchEntities } from "./denials.js";
import { failure, type Data } from "./fetched.js";
import { runPlan, type Send } from "./plan.js";
import { Plans } from "./plans.js";
import { addressOf, answerIn, type Address, type Subgraphs } from "./subgraphs.js";

/** Who a request is from, and what that gives them. */
export interface Visitor {
  /** Undefined for someone anonymous. */
  readonly signedIn?: {
    readonly asker: Asker;
    readonly tenant: Pick<Tenant, "snapshot" | "write">;
    /** Runs an operation on Locum's own subgraph as this caller. */
    readonly askLocum: (request: OperationRequest, isMutation: boolean) => Promise<FormattedExecutionResult>;
  };
  /** For every subgraph: names and values in turn. */
  readonly headers: readonly string[];
  /** Surrounds each call of a subgraph, and gives it further headers. */
  readonly trace?: { call<T>(name: string, work: (headers: readonly string[]) => Promise<T>): Promise<T> };
}

export interface Surroundings {
  readonly limits: QueryLimits;
  readonly subgraphs: Subgraphs;
  readonly onUnknownPermission: (permission: string) => void;
}

const loanHeaders = ({ principal, grant }: Loan) => [
  ...["x-locum-principal", encodeURIComponent(principal)],
  ...["x-locum-grant", encodeURIComponent(grant)],
];

/** One supergraph in service, with its caches. A request stays with the one that admitted it. */
export class Served {
  private readonly admission: Admission;
  private readonly plans: Plans;
  private readonly addresses = new Map<string, Address>();

  constructor(
    readonly supergraph: Supergraph,
    private readonly around: Surroundings,
  ) {
    this.admission = new Admission(supergraph, around.limits);
    this.plans = new Plans(supergraph, around.limits.queryCost);
    for (const { name, url } of supergraph.graphs.filter((each) => each.url !== IN_PROCESS)) {
      const address = addressOf(name, url);
      if (!address)
        throw new LocumError("INVALID", `The subgraph ${name} needs an http or https URL with no password.`);
      this.addresses.set(name, address);
    }
  }

  admit(request: OperationRequest): Admitted | Rejected {
    return this.admission.admit(request);
  }

  async run(
    admitted: Admitted,
    visitor: Visitor,
    onError: (error: unknown) => GraphQLFormattedError,
  ): Promise<FormattedExecutionResult> {
    const errors: GraphQLFormattedError[] = [];
    let data: Data | null = {};
    for (const step of admitted.steps) {
      // What earlier fields of a mutation have done must still be told.
      const part = await this.runStep(step, admitted, visitor, errors).catch((error: unknown) => {
        errors.push(onError(error));
        return null;
      });
      data = part && admitted.steps.length > 1 ? { ...data, ...part } : part;
      if (!data) break;
    }
    return errors.length > 0 ? { errors, data } : { data };
  }

  private async runStep(step: Step, admitted: Admitted, visitor: Visitor, errors: GraphQLFormattedError[]) {
    const { supergraph, plans } = this;
    const { values } = admitted;
    const namesEntities = step.guardedFields.some(({ guards }) =>
      guards.some(({ guard }) => guard.onEntities.size > 0),
    );
    const entities = namesEntities
      ? await fetchEntities(step, this.judge(visitor), { supergraph, plans, values, send: this.sender(visitor) })
      : undefined;
    // Taken after the wait for the entities, so that what was revoked meanwhile stays revoked.
    const judge = this.judge(visitor);
    const ledger = new Ledger(visitor.signedIn?.tenant);
    let denials = denialsOf(step, judge, values, entities);
    let plan = await plans.forStep(step, denials.denied, denials.id);
    const due = dueBelowRoot(step, denials);
    // After the planning, so that nothing is charged for an operation that cannot run.
    if (denials.uses.size > 0) {
      denials = await bookBeforeSending(step, denials, due, ledger);
      plan = await plans.forStep(step, denials.denied, denials.id);
    }
    const { denied, loan } = denials;
    const fetched = await runPlan(supergraph.whole, plan, values, this.sender(visitor, loan));
    const introspect = (slot: Slot) => this.introspect(slot, admitted);
    return answerOf({ step, judge, ledger, due, denied, fetched, errors, introspect });
  }

  private judge({ signedIn }: Visitor): Judge {
    return new Judge(signedIn && snapshotIfFresh(signedIn.tenant), signedIn?.asker, this.around.onUnknownPermission);
  }

  private sender({ signedIn, headers, trace }: Visitor, loan?: Loan): Send {
    return async ({ subgraph, query, variables, isMutation }) => {
      const address = this.addresses.get(subgraph);
      if (address) {
        const sent = isMutation && loan ? [...headers, ...loanHeaders(loan)] : headers;
        const ask = (all: readonly string[]) => this.around.subgraphs.ask(address, { query, variables }, all);
        return trace ? trace.call(`subgraph ${subgraph}`, (more) => ask([...sent, ...more])) : ask(sent);
      }
      if (!signedIn) return { errors: [{ ...failure("Locum's own subgraph needs a sign-in."), path: [] }] };
      // Through JSON, as any other subgraph's: nothing of Locum's state may be merged into.
      const request = JSON.parse(JSON.stringify({ query, variables })) as OperationRequest;
      return certain(
        answerIn(JSON.parse(JSON.stringify(await signedIn.askLocum(request, isMutation)))),
        "Locum's own answer",
      );
    };
  }

  private introspect({ asked }: Slot, { document, operation, variables }: Admitted): unknown {
    const selectionSet = { kind: Kind.SELECTION_SET, selections: asked.map(({ node }) => node) } as const;
    const fragments = document.definitions.filter(({ kind }) => kind === Kind.FRAGMENT_DEFINITION);
    const { data } = executeSync({
      schema: this.supergraph.schema,
      document: {
        ...document,
        definitions: [{ ...operation, operation: OperationTypeNode.QUERY, selectionSet }, ...fragments],
      },
      variableValues: variables,
    });
    return data?.[asked[0].key] ?? null;
  }
}
