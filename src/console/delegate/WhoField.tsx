import { useAnswer } from "../api/asking.js";
import { Picker, type Pick } from "../parts/Picker.js";
import { useViewer } from "../session/viewer.js";
import type { Named } from "../words/names.js";
import type { Filling, Recipient } from "./draft.js";
import { CANDIDATES, HOLDERS, type DelegateInput, type Option } from "./operations.js";

/** The server finds candidates by trying the request on each person, so it is asked only once the search leaves few. */
const MOST_TRIED = 300;

const picks = (kind: Recipient["kind"], found: readonly Named[] = [], note?: string): (Recipient & Pick)[] =>
  found.map(({ id, name }) => ({ id, name, kind, key: `${kind}:${id}`, note }));

interface Props extends Filling {
  /** What is tried on each person. Undefined while there is nothing to try. */
  readonly trial: DelegateInput | undefined;
  readonly kinds: Option["recipients"];
}

export function WhoField({ draft, change, refusalsOf, trial, kinds }: Props) {
  const { user } = useViewer();

  /** Those who would gain by it come first. Others can be found by name, so that the form can say why not. */
  function useRecipients(search: string, enabled: boolean) {
    // A rule may want a reason, which is typed only later.
    const input = { ...trial, reason: "A trial" };
    const { data, error, isFetching, isPlaceholderData } = useAnswer(HOLDERS, { search }, { enabled, keepsLast: true });
    const areFew = data !== undefined && !isPlaceholderData && data.users.totalCount <= MOST_TRIED;
    const asks = enabled && areFew && trial !== undefined;
    const suited = useAnswer(CANDIDATES, { input, search }, { enabled: asks, isStill: true }).data?.candidates;
    const others = data?.users.nodes.filter(
      ({ id }) => id !== user?.id && !suited?.nodes.some((each) => each.id === id),
    );
    const allows = (kind: "USER" | "GROUP" | "ROLE") => kinds.includes(kind);
    // People stay on top while the candidates are awaited, or a click meant for one could land on a whole role.
    const items = [
      ...(allows("USER") ? picks("user", suited?.nodes ?? others) : []),
      ...(allows("GROUP") ? picks("group", data?.groups.nodes, "Group") : []),
      ...(allows("ROLE") ? picks("role", data?.roles.nodes, "Everyone with this role") : []),
      ...(allows("USER") && suited && !suited.pageInfo.hasNextPage
        ? picks("user", others, "Has it, or cannot take it")
        : []),
    ];
    return { items: data && items, error, isSearching: isFetching };
  }

  return (
    <Picker
      label="Who"
      placeholder="Type a name"
      value={draft.to && picks(draft.to.kind, [draft.to])[0]}
      onChange={(to) => {
        change({ to });
      }}
      useFound={useRecipients}
      refusals={refusalsOf("to")}
    />
  );
}
