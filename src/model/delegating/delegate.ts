import { isAdministrator, mayDrawOn } from "../administration/powers.js";
import { lackOfAuthority, onContent } from "../administration/rules.js";
import { named, namedHolder, namedInPrerequisite, namedItems, requireAll, type Name } from "../catalogue/names.js";
import { countItems, type User } from "../catalogue/records.js";
import { certain } from "../errors.js";
import type { Content } from "../grants/carried.js";
import { once, type IdSource } from "../grants/chosen-ids.js";
import { namedGrant } from "../grants/named-delegation.js";
import { recurrencesOn, type Path } from "../grants/path.js";
import { pathsReaching } from "../grants/reach.js";
import { isUser, type Delegation, type Prerequisite } from "../grants/records.js";
import { standingOf, standingsOf, type Standing } from "../grants/standing.js";
import { compareIds } from "../ids.js";
import { parse } from "../input/faults.js";
import { inputSchemas, type Request } from "../input/requests.js";
import { placed, refusal, refuse, refuseAny, type InputPath, type Refusal } from "../refusal.js";
import { countUse } from "../templates/learning.js";
import { withTemplate } from "../templates/using.js";
import { requestedPeriods } from "../time/validity.js";
import { allowancesOn, drawingOn, isUsedUp } from "../usage/allowances.js";
import { quote } from "../words.js";
import type { Work } from "../work.js";
import type { Handler, Write } from "../write.js";
import { judgeEverything } from "./everything.js";
import { handoverShapeFaults } from "./handover.js";
import { ITEM_KINDS, pathToItems } from "./item-faults.js";
import { judgeItems } from "./judge.js";
import { RELAY_NEEDS_STEPS } from "./request-checks.js";

type DelegateRequest = Request<"delegate">;

/** A request with every default. */
export function blankRequest({ limits }: Write): DelegateRequest {
  return parse(inputSchemas(limits).delegate, {});
}

export function shapeFaults(request: DelegateRequest): Refusal[] {
  const hasItems = countItems(request) > 0;
  const invalid = (field: string, message: string) => refusal("INVALID", message, { path: [field] });
  return [
    request.to.length === 0 && invalid("to", "Name at least one recipient in `to`."),
    hasItems && request.everything && invalid("everything", "Give `everything` or name items, not both."),
    !hasItems &&
      !request.everything &&
      invalid("roles", "Name some `roles`, `abilities` or `permissions`, or give `everything`."),
    request.ticket !== null &&
      request.furtherSteps !== 0 &&
      invalid("furtherSteps", "A delegation with a ticket cannot be passed on; leave out `furtherSteps`."),
    request.mode === "RELAY" && request.furtherSteps === 0 && invalid("furtherSteps", RELAY_NEEDS_STEPS),
    request.mode === "HANDOVER" && handoverShapeFaults(request),
  ].flatMap((fault) => fault || []);
}

type NamingTerms = Partial<
  Content & Pick<Delegation, "ticket"> & { onwardTo: Prerequisite | null; purposes: readonly string[] | null }
>;

/** What a request, or a template, names apart from its recipients. */
export function namedInTerms(terms: NamingTerms): Name[][] {
  const watched = terms.ticket ? [...terms.ticket.whileActive, ...terms.ticket.whileInactive] : [];
  return [
    namedItems(terms),
    named("permissions", terms.except, "except"),
    named("purposes", terms.purposes, "purposes"),
    namedInPrerequisite(terms.onwardTo, "onwardTo"),
    watched.flatMap(({ user, role }) => [...named("users", user, "ticket"), ...named("roles", role, "ticket")]),
  ];
}

export function requireNames({ state }: Write, request: DelegateRequest): void {
  requireAll(
    state,
    request.to.flatMap((holder, i) => namedHolder(holder, "to", i)),
    ...namedInTerms(request),
  );
}

/**
 * Asked before anything that would tell a stranger what the delegator holds. Where the request leaves the scope to
 * the source, any scope in which the caller holds something will do; each delegation is asked about again when known.
 */
function requireMayActFor(write: Write, delegator: string, request: DelegateRequest): void {
  const { state, caller } = write;
  if (caller === null || caller === delegator || isAdministrator(write)) return;
  if (request.mode === "HANDOVER") {
    refuse("NOT_AUTHORIZED", `Only ${quote(delegator)} or locum:admin can hand over an assignment of theirs.`, {
      path: ["onBehalfOf"],
    });
  }
  const held = standingsOf(state, [caller]).flatMap((standing) =>
    pathsReaching(state, standing).map(({ grant }) => grant.scope),
  );
  const lacks = [...new Set(request.scope === null ? [null, ...held] : [request.scope])].map((scope) =>
    lackOfAuthority(write, onContent(write, { delegateFor: delegator }, { content: request, scope })),
  );
  if (lacks.every((lack) => lack.length > 0)) refuseAny(placed(lacks[0] ?? [], () => ["onBehalfOf"]));
}

export function namedDelegator(write: Write, request: DelegateRequest): User {
  const { state, caller } = write;
  const id =
    request.onBehalfOf ??
    caller ??
    refuse("INVALID", "The operator holds nothing to lend; name the delegator in `onBehalfOf`.", {
      path: ["onBehalfOf"],
    });
  requireMayActFor(write, id, request);
  requireAll(state, named("users", id, "onBehalfOf"));
  return certain(state.users.get(id), "a user");
}

export function delegatorOf(write: Write, request: DelegateRequest): Standing {
  const user = namedDelegator(write, request);
  if (user.disabled) {
    refuse("NOT_AUTHORIZED", `${quote(user.id)} is disabled, so nothing can be delegated on their behalf.`, {
      path: ["onBehalfOf"],
      users: [user.id],
    });
  }
  return standingOf(write.state, user);
}

/** The ACTIVE grants that reach the delegator, best first and spent ones last; or just the one that the request names. */
export function sourcesOf(write: Write, delegator: Standing, source: string | null): Path[] {
  const isOwn = delegator.user.id === write.caller;
  const active = pathsReaching(write.state, delegator).filter(
    (path) => path.grant.state === "ACTIVE" && (!isOwn || mayDrawOn(write, path)),
  );
  const isSpent = (path: Path) => allowancesOn(path).some((allowance) => isUsedUp(write.state, allowance));
  if (source === null) return [...active.filter((path) => !isSpent(path)), ...active.filter(isSpent)];
  const grant = namedGrant(write, source, "source");
  if (grant.state !== "ACTIVE" && isUser(grant.holder, delegator.user.id)) {
    const why = grant.state === "ENDED" ? "has ended" : "is still waiting for consent";
    refuse("NOT_HELD", `The source ${quote(source)} ${why}, and only an active grant can be passed on.`, {
      path: ["source"],
    });
  }
  return active.filter((path) => path.grant.id === source);
}

/** The checks point as if the request had one recipient, and named its source and its items. */
function placeIn(request: DelegateRequest, recipient: number, path: InputPath): InputPath {
  const [field] = path;
  if (field === "to") return ["to", recipient];
  if (field === "source" && request.source !== null) return path;
  if (field !== "source" && !ITEM_KINDS.some((kind) => kind === field)) return path;
  return request.everything ? ["everything"] : field === "source" ? pathToItems(request) : path;
}

export function* makeDelegations(write: Write, request: DelegateRequest, nextId: IdSource): Work {
  const { draft, now, limits } = write;
  requireNames(write, request);
  const delegator = delegatorOf(write, request);
  refuseAny(shapeFaults(request));
  requestedPeriods(request.validity, now);
  const sources = sourcesOf(write, delegator, request.source);
  const refusals: Refusal[] = [];
  let count = 0;
  for (const [i, holder] of request.to.entries()) {
    const asking = { write, request, delegator, holder };
    const verdict = request.everything ? judgeEverything(asking, sources) : judgeItems(asking, request, sources);
    refusals.push(...placed(verdict.refusals ?? [], (path) => placeIn(request, i, path)));
    const made = (verdict.made ?? []).toSorted((a, b) => compareIds(a.source, b.source));
    const several = request.to.length > 1 || made.length > 1;
    // What one recipient gets from several sources has one allowance between them.
    let first: string | undefined;
    for (const grant of made) {
      const id = nextId(several ? ++count : undefined);
      first ??= id;
      draft.put("grants", {
        ...grant,
        id,
        key: draft.nextKey(),
        ...drawingOn({ id: first, allowance: grant.allowance }),
      });
    }
    // `execute` refuses it; there is no need to make the rest.
    if (count > limits.recordsPerWrite) break;
    yield;
  }
  refuseAny(refusals);
  write.refusesBreachOf = () => true;
  if (
    request.ticket?.per === "WINDOW" &&
    !request.validity.recurrence &&
    sources.every((source) => recurrencesOn(source).length === 0)
  ) {
    write.warnings.push(
      "The ticket counts `per: WINDOW`, but there is no recurrence, so it counts over the delegation's whole life.",
    );
  }
}

export const delegate: Handler<"delegate"> = (write, request) =>
  once(write, "delegate", request, function* (nextId) {
    yield* makeDelegations(write, withTemplate(write, request), nextId);
    countUse(write, request);
  });
