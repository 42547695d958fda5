import js from "@eslint/js";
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
};
const typesOnly = { graphql: ["model"], gateway: ["model"] };

/** The model is a pure function of its arguments: no I/O, no clock, no GraphQL. */
const impure = { regex: "^(node:|graphql|type-graphql|neo4j-driver|fastify)", message: "The model does no I/O." };

function importRules(layer, allowed) {
  const patterns = Object.keys(layers)
    .filter((other) => other !== layer && !allowed.includes(other))
    .map((other) => ({
      regex: `^(\\.\\./)+${other}/`,
      allowTypeImports: typesOnly[layer]?.includes(other) ?? false,
      message: `src/${layer} may not import src/${other}.`,
    }));
  if (layer === "model" || layer === "decide") patterns.push(impure);
  return {
    files: [`src/${layer}/**`],
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
  };
}

export default defineConfig(
  { ignores: ["dist/", ".locum/", "coverage/"] },
  js.configs.recommended,
  {
    files: ["**/*.js"],
    languageOptions: {
      globals: Object.fromEntries(
        ["process", "console", "URL", "fetch", "performance", "setTimeout", "Buffer"].map((name) => [name, "readonly"]),
      ),
    },
  },
  { files: ["**/*.ts"], extends: [tseslint.configs.recommended] },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
    },
  },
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
