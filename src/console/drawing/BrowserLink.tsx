import { ExternalLink } from "lucide-react";
import tree from "../../../cypher/browser/delegation-tree.cypher?raw";
import role from "../../../cypher/browser/role-neighbourhood.cypher?raw";
import { settings } from "../session/settings.js";
import { useViewer } from "../session/viewer.js";

const QUERIES = { tree, role };

const literal = (text: string) => `'${text.replace(/[\\']/g, "\\$&")}'`;

/** Opens Neo4j Browser with a query in its editor. A link cannot carry parameters, so they go in as literals. */
export function BrowserLink({ to, id }: { to: keyof typeof QUERIES; id: string }) {
  const { tenant, may } = useViewer();
  const { neo4jBrowser, isTryOut } = settings;
  if (!neo4jBrowser || !(isTryOut || may("read"))) return null;
  const query = QUERIES[to]
    .replace(/^\/\/.*\n/gm, "")
    .replace(/\$(tenant|id)\b/g, (name) => literal(name === "$id" ? id : tenant));
  const url = new URL(neo4jBrowser);
  url.searchParams.set("cmd", "edit");
  url.searchParams.set("arg", query.trim());
  return (
    <a className="button plain" href={url.href.replaceAll("+", "%20")} target="_blank" rel="noreferrer">
      <ExternalLink /> Open in Neo4j Browser
    </a>
  );
}
