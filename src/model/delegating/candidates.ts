import { PermissionSet } from "../catalogue/permission-set.js";
import { NO_ITEMS, type User } from "../catalogue/records.js";
import { LocumError } from "../errors.js";
import { beginWrite, execute } from "../execute.js";
import { isRelay, pathOf } from "../grants/path.js";
import { pathsReaching } from "../grants/reach.js";
import type { Grant } from "../grants/records.js";
import { covers } from "../grants/scope.js";
import { standingOf } from "../grants/standing.js";
import { parse } from "../input/faults.js";
import { inputSchemas, type Input } from "../input/requests.js";
import { sequenceOf, type Listing } from "../state/sequence.js";
import type { State } from "../state/state.js";
import { withTemplate } from "../templates/using.js";
import { firstFrom, periodAt } from "../time/periods.js";
import { finish } from "../work.js";
import type { Circumstances, Write } from "../write.js";
import { delegatorOf, sourcesOf } from "./delegate.js";
import { judgeEverything } from "./everything.js";
import { anyone, inquire, requireAskable } from "./inquiry.js";
import { ITEM_KINDS } from "./item-faults.js";
import { judgeItems } from "./judge.js";

/** Whether a new delegation would give a user a permission that they lack in its scope when it begins; if it has none, a role. */
function givesSomethingNew(before: State, after: State, user: User, grant: Grant): boolean {
  const { carried } = pathOf(after, grant);
  const held = pathsReaching(before, standingOf(before, user))
    .filter((path) => path.grant.state === "ACTIVE" && covers(path.grant.scope, grant.scope))
    .filter((path) => !isRelay(path) && periodAt(path.grant.periods, firstFrom(grant.periods)))
    .map((path) => path.carried);
  if (carried.permissions.isEmpty) return [...carried.roles].some((role) => !held.some(({ roles }) => roles.has(role)));
  return !carried.permissions.within(PermissionSet.union(held.map(({ permissions }) => permissions)));
}

/** False if it would be refused even to someone who met every requirement, so that nobody need be tried. */
function isOpenToAnyone(write: Write, input: Input<"delegate">): boolean {
  const request = withTemplate(write, parse(inputSchemas(write.limits).delegate, input));
  const asking = { write, request, delegator: delegatorOf(write, request), holder: anyone() };
  const sources = sourcesOf(write, asking.delegator, request.source);
  if (request.everything) return judgeEverything(asking, sources).made !== undefined;
  if (judgeItems(asking, request, sources).made) return true;
  // For a real recipient the items may be spread over the sources in another way.
  return ITEM_KINDS.every((kind) =>
    request[kind].every((id) => judgeItems(asking, { ...NO_ITEMS, [kind]: [id] }, sources).made),
  );
}

/** Those who could receive a request, and would gain by it. It is made to each one that is read. */
export function candidates(state: State, given: Input<"delegate">, circumstances: Circumstances): Listing<User> {
  if (given.to?.length) throw new LocumError("INVALID", "`candidates` finds the recipients; leave out `to`.");
  const input = { ...given, id: null };
  const requestTo = ({ id }: User) =>
    finish(execute(state, { name: "delegate", input: { ...input, to: [{ user: id }] } }, circumstances));
  // A request to the delegator is a CYCLE if it gets as far as its recipient. If it does not, it does for nobody.
  const [first] = state.users.sequence().after(null);
  const probe = state.users.get(input.onBehalfOf?.normalize("NFC") ?? circumstances.caller ?? "") ?? first;
  if (probe) requireAskable(requestTo(probe).refusals);
  if (!probe || !inquire(() => isOpenToAnyone(beginWrite(state, circumstances), input)))
    return { among: sequenceOf([]) };
  return {
    among: state.users.sequence(),
    keeps(user) {
      const { created, state: after } = requestTo(user);
      return created.some((grant) => givesSomethingNew(state, after, user, grant));
    },
  };
}
