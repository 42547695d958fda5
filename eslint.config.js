import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

/** What each folder of src/ may import from the others. docs/architecture.md gives the reasons. */
const core = ["model", "decide", "store", "policy", "engine"];
const layers = {
  model: [],
  decide: ["model"],
  filters: ["model"],
  store: ["model"],
  policy: ["model"],
  engine: ["model", "decide", "store", "policy"],
  graphql: ["engine"],
  gateway: ["engine", "graphql"],
  http: [...core, "graphql", "gateway"],
  scenario: [...core, "graphql", "gateway", "http"],
  cli: [...core, "graphql", "gateway", "http", "scenario"],
  console: [],
  client: [],
};
const typesOnly = { graphql: ["model"], gateway: ["model"] };

/** The model is a pure function of its arguments: no I/O, no clock, no GraphQL. */
const impure = { regex: "^(node:|graphql|type-graphql|neo4j-driver|fastify)", message: "The model does no I/O." };

/** The console runs in a browser, and knows Locum only by its GraphQL. */
const beyondTheConsole = {
  regex: "^(node:|locum($|/)|(\\.\\./)+(index\\.js|src/|dist/))",
  message: "The console imports nothing of ours but files of schema/ and cypher/browser/.",
};

const beyondTheClient = { regex: "^(?!\\./)", message: "The client runs anywhere, so it imports only its own files." };

function importRules(layer, allowed) {
  const patterns = Object.keys(layers)
    .filter((other) => other !== layer && !allowed.includes(other))
    .map((other) => ({
      regex: `^(\\.\\./)+${other}/`,
      allowTypeImports: typesOnly[layer]?.includes(other) ?? false,
      message: `src/${layer} may not import src/${other}.`,
    }));
  if (layer === "console") patterns.push(beyondTheConsole);
  if (layer === "client") patterns.push(beyondTheClient);
  if (layer === "model" || layer === "decide") patterns.push(impure);
  return {
    files: [`src/${layer}/**/*.{ts,tsx}`],
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
  };
}

export default defineConfig(
  { ignores: ["dist/", ".locum/", "coverage/", "src/console/api/schema.d.ts", "src/client/schema.ts"] },
  js.configs.recommended,
  {
    files: ["**/*.js"],
    languageOptions: {
      globals: Object.fromEntries(
        ["process", "console", "URL", "URLSearchParams", "fetch", "performance", "setTimeout", "Buffer"].map((name) => [
          name,
          "readonly",
        ]),
      ),
    },
  },
  { files: ["**/*.{ts,tsx}"], extends: [tseslint.configs.recommended] },
  {
    files: ["src/**/*.{ts,tsx}"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
    },
  },
  { files: ["src/console/**/*.{ts,tsx}"], extends: [reactHooks.configs.flat.recommended] },
  ...Object.entries(layers).map(([layer, allowed]) => importRules(layer, allowed)),
  {
    files: ["src/model/**", "src/decide/**"],
    rules: {
      "no-restricted-properties": [
        "error",
        { object: "Date", property: "now", message: "The model is told the time." },
        { object: "Math", property: "random", message: "The model is deterministic." },
      ],
    },
  },
);
