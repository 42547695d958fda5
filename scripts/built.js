// Runs a program that needs the build: node scripts/built.js FILE [ARGUMENT...]
import { become, prepare } from "./prepare.js";

prepare();
await become(process.argv[2], process.argv.slice(3));
