// Writes the SDL of /graphql and of /subgraph into schema/, from the built package.
import { writeFileSync } from "node:fs";
import { printSchemaFiles } from "../dist/graphql/index.js";

for (const [name, text] of Object.entries(printSchemaFiles())) {
  writeFileSync(new URL(`../schema/${name}`, import.meta.url), text);
}
