import { become, prepare } from "./prepare.js";

prepare();
await become("dist/cli/main.js", ["dev", ...process.argv.slice(2)]);
