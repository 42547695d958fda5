export const EXAMPLE_QUERY = `# Put a key in the box above, and press Ctrl-Enter.
# The book on the left describes every field.
# Ctrl-Space completes.

query WhoHoldsWhat {
  users(first: 10) {
    totalCount
    nodes {
      id
      name
      grants(first: 5) {
        nodes {
          id
          scope
          depth
          ... on Assignment {
            role { id }
          }
          ... on Delegation {
            delegator { id }
            roles { id }
            permissions { id }
          }
        }
      }
    }
  }
}

# For a user's own key, or with "Act as" filled in.
query MyRights {
  me { id name }
  whatCan
}
`;

export const EXPLORER_PAGE = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>Locum explorer</title>
    <link rel="icon" href="explorer/icon.svg" />
    <link rel="stylesheet" href="explorer/graphiql.css" />
    <link rel="stylesheet" href="explorer/explorer.css" />
    <script defer src="explorer/react.js"></script>
    <script defer src="explorer/react-dom.js"></script>
    <script defer src="explorer/graphiql.js"></script>
    <script defer src="explorer/explorer.js"></script>
  </head>
  <body>
    <header class="graphiql-container">
      <h1>Locum</h1>
      <label>Key <input id="key" type="password" autocomplete="off" placeholder="operator key or API key" /></label>
      <label>Act as <input id="user" autocomplete="off" spellcheck="false" placeholder="a user's id" /></label>
      <label>Tenant <input id="tenant" autocomplete="off" spellcheck="false" placeholder="default" /></label>
    </header>
    <main id="explorer"></main>
  </body>
</html>
`;

export const EXPLORER_ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><rect width="16" height="16" rx="3" fill="#d60690"/><path d="M5.5 3.5v8.5h6" fill="none" stroke="#fff" stroke-width="2"/></svg>`;

export const EXPLORER_STYLE = `
body { margin: 0; height: 100vh; display: flex; flex-direction: column; }
main { flex: 1; min-height: 0; }
header.graphiql-container {
  flex: none; flex-wrap: wrap; align-items: center; gap: 8px 24px; height: auto; padding: 10px 16px;
  box-sizing: border-box; border-bottom: 1px solid hsla(var(--color-neutral), var(--alpha-background-heavy));
}
header h1 { margin: 0 auto 0 0; font-size: 18px; font-weight: 500; }
header input {
  margin-left: 6px; padding: 5px 8px; width: 170px; font: inherit; color: inherit; background: none;
  border: 1px solid hsla(var(--color-neutral), var(--alpha-tertiary)); border-radius: 4px;
}
`;

export const EXPLORER_SCRIPT = `"use strict";
const field = (id) => document.getElementById(id);
const root = ReactDOM.createRoot(field("explorer"));

async function send(operation, options) {
  const headers = new Headers({ "content-type": "application/json" });
  const key = field("key").value.trim();
  const user = field("user").value;
  const tenant = field("tenant").value.trim();
  if (key) headers.set("authorization", "Bearer " + key);
  if (user) headers.set("x-locum-user", encodeURIComponent(user));
  if (tenant) headers.set("x-locum-tenant", tenant);
  for (const [name, value] of Object.entries(options?.headers ?? {})) headers.set(name, value);
  const response = await fetch("graphql", { method: "POST", headers, body: JSON.stringify(operation) });
  return response.json();
}

// GraphiQL reads the schema again when it is given another fetcher.
function draw() {
  sessionStorage.setItem("locum:key", field("key").value);
  const options = { fetcher: (...request) => send(...request), defaultQuery: ${JSON.stringify(EXAMPLE_QUERY)} };
  root.render(React.createElement(GraphiQL, options));
}

// The key is kept for this tab only, and out of the address bar.
function start() {
  const given = /[#&]key=([^&]*)/.exec(location.hash);
  if (given) history.replaceState(null, "", location.pathname);
  field("key").value = given ? decodeURIComponent(given[1]) : (sessionStorage.getItem("locum:key") ?? "");
  draw();
}

field("key").addEventListener("change", draw);
addEventListener("hashchange", start);
start();
`;
