import { become, prepare } from "./prepare.js";

// Some tests run the built command.
prepare();
await become("node_modules/vitest/vitest.mjs", ["run", ...process.argv.slice(2)]);
