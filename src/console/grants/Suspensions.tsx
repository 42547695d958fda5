import { usePages } from "../api/asking.js";
import { BLOCK } from "../api/fragments.js";
import { graphql } from "../api/graphql.js";
import { Card } from "../parts/Card.js";
import { PagedList } from "../parts/PagedList.js";
import { SuspensionRow } from "./SuspensionRow.js";

const BLOCKS = graphql(
  `
    query Blocks($after: String) {
      blocks(first: 10, after: $after) {
        nodes {
          ...BlockLine
        }
        totalCount
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  `,
  [BLOCK],
);

/** Those that concern the viewer. Most people have none, and then it takes no room. */
export function Suspensions() {
  const pages = usePages(BLOCKS, {}, ({ blocks }) => blocks);
  if (pages.nodes.length === 0) return null;
  return (
    <Card title="Suspensions" count={pages.total}>
      <PagedList pages={pages} empty={null}>
        {(block) => <SuspensionRow key={block.id} block={block} />}
      </PagedList>
    </Card>
  );
}
