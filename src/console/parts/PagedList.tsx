import type { ReactNode } from "react";
import type { Pages } from "../api/asking.js";
import { number } from "../words/names.js";
import { Answered } from "./Answered.js";
import { Button } from "./Button.js";

interface Props<Node> {
  readonly pages: Pages<Node>;
  readonly empty: ReactNode;
  readonly className?: string;
  /** Gives an <li>. */
  readonly children: (node: Node, index: number) => ReactNode;
}

export function PagedList<Node>({ pages: { query, nodes, total }, empty, className = "rows", children }: Props<Node>) {
  return (
    <Answered query={query}>
      {() => (
        <>
          {nodes.length > 0 ? <ul className={className}>{nodes.map(children)}</ul> : !query.hasNextPage && empty}
          {query.hasNextPage && (
            <div className="more">
              <Button isPending={query.isFetchingNextPage} onPress={() => void query.fetchNextPage()}>
                {nodes.length > 0 ? "Show more" : "Nothing so far: look further"}
              </Button>
              {total !== undefined && <span className="muted">{`${number(nodes.length)} of ${number(total)}`}</span>}
            </div>
          )}
        </>
      )}
    </Answered>
  );
}
