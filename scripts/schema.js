// Writes the SDL of /graphql and of /subgraph, and the JSON Schemas of policies and scenarios into schema/,
// and the client's types, from the built package.
import { writeFileSync } from "node:fs";
import { printSchemaFiles } from "../dist/graphql/index.js";
import { printJsonSchemas } from "../dist/scenario/json-schema/files.js";
import { printClientSchema } from "./client-schema.js";

const files = { ...printSchemaFiles(), ...printJsonSchemas() };
for (const [name, text] of Object.entries(files)) {
  writeFileSync(new URL(`../schema/${name}`, import.meta.url), text);
}
writeFileSync(new URL("../src/client/schema.ts", import.meta.url), printClientSchema(files["locum.graphql"]));
