import type { ModelLimits } from "../limits.js";
import { refusal, type InputPath, type Refusal } from "../refusal.js";
import type { State } from "../state/state.js";
import { quote } from "../words.js";
import { survey } from "./graphs.js";

const HIERARCHIES = {
  roles: { verb: "is senior to", next: (state: State, id: string) => state.roles.get(id)?.juniors },
  groups: { verb: "is in", next: (state: State, id: string) => state.groups.get(id)?.memberOf },
  permissions: { verb: "implies", next: (state: State, id: string) => state.permissions.get(id)?.implies },
} as const;
export type Hierarchy = keyof typeof HIERARCHIES;

/** The cycles in a hierarchy, or that it is too deep. `locate` says where in the input some of these ids stand. */
export function hierarchyFaults(
  state: State,
  hierarchy: Hierarchy,
  limits: ModelLimits,
  locate: (ids: readonly string[]) => InputPath = () => [],
): Refusal[] {
  const { verb, next } = HIERARCHIES[hierarchy];
  const { cycles, highest } = survey(state[hierarchy].ids(), (id) => next(state, id) ?? []);
  if (cycles.length > 0) {
    return cycles.map((cycle) => {
      const [first, ...rest] = cycle.map(quote);
      const skipped = rest.length > 8 ? `, and so on through ${rest.length - 7} more, back to ${first ?? ""}` : "";
      const round = `${first ?? ""} ${verb} ${(skipped ? rest.slice(0, 6) : rest).join(`, which ${verb} `)}${skipped}`;
      return refusal("CYCLE", `The ${hierarchy} would form a cycle: ${round}. Drop one of these links.`, {
        path: locate(cycle),
      });
    });
  }
  if (hierarchy === "permissions" || !highest || highest.height <= limits.levels) return [];
  const message = `From ${quote(highest.id)} the ${hierarchy} would nest ${highest.height} deep, over the limit of ${limits.levels} levels.`;
  return [refusal("LIMIT_EXCEEDED", message, { path: locate([highest.id]) })];
}
