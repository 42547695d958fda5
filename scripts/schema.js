// Writes schema/locum.graphql from the built package.
import { writeFileSync } from "node:fs";
import { prepare } from "./prepare.js";

prepare();
const { printLocumSchema } = await import("../dist/graphql/index.js");
writeFileSync(new URL("../schema/locum.graphql", import.meta.url), printLocumSchema());
