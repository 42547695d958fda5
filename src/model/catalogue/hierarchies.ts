import type { ModelLimits } from "../limits.js";
import { refusal, type InputPath, type Refusal } from "../refusal.js";
import type { State } from "../state/state.js";
import { quote } from "../words.js";
import { survey } from "./graphs.js";

/** Most records lead nowhere, and are left out. */
function edgesOf<Key extends string>(records: readonly ({ id: string } & Record<Key, readonly string[]>)[], key: Key) {
  return new Map(records.filter((record) => record[key].length > 0).map((record) => [record.id, record[key]]));
}

const HIERARCHIES = {
  roles: { verb: "is senior to", edgesIn: ({ roles }: State) => edgesOf(roles.all(), "juniors") },
  groups: { verb: "is in", edgesIn: ({ groups }: State) => edgesOf(groups.all(), "memberOf") },
  permissions: { verb: "implies", edgesIn: ({ permissions }: State) => edgesOf(permissions.all(), "implies") },
  purposes: { verb: "includes", edgesIn: ({ purposes }: State) => edgesOf(purposes.all(), "includes") },
  "parts of purposes": {
    verb: "is fulfilled by",
    edgesIn: ({ purposes }: State) =>
      edgesOf(
        purposes.all().map(({ id, allOf, oneOf }) => ({ id, parts: [...allOf, ...oneOf].map((arc) => arc.purpose) })),
        "parts",
      ),
  },
} as const;
export type Hierarchy = keyof typeof HIERARCHIES;

/** The cycles in a hierarchy, or that it is too deep. `locate` says where in the input some of these ids stand. */
export function hierarchyFaults(
  state: State,
  hierarchy: Hierarchy,
  limits: ModelLimits,
  locate: (ids: readonly string[]) => InputPath = () => [],
): Refusal[] {
  const { verb, edgesIn } = HIERARCHIES[hierarchy];
  const edges = edgesIn(state);
  const { cycles, highest } = survey([...edges.keys()], (id) => edges.get(id) ?? []);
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
