// Writes schema/locum.graphql from the built package.
import { writeFileSync } from "node:fs";
import { printLocumSchema } from "../dist/graphql/index.js";

writeFileSync(new URL("../schema/locum.graphql", import.meta.url), printLocumSchema());
