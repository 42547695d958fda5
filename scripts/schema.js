// Writes the SDL of /graphql and of /subgraph, and the JSON Schemas of policies and scenarios into schema/, from the built package.
import { writeFileSync } from "node:fs";
import { printSchemaFiles } from "../dist/graphql/index.js";
import { printJsonSchemas } from "../dist/scenario/json-schema/files.js";

for (const [name, text] of Object.entries({ ...printSchemaFiles(), ...printJsonSchemas() })) {
  writeFileSync(new URL(`../schema/${name}`, import.meta.url), text);
}
