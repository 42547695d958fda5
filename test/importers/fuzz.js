// Usage: node test/importers/fuzz.js [ROUNDS] [FIRST_SEED] [KIND...]
// A longer run of the fuzzing in `npm test`, on the build.
import * as importers from "../../dist/policy/import/index.js";
import { faultsOf, readPolicyFile } from "../../dist/policy/index.js";
import { readScenario } from "../../dist/scenario/read.js";
import { rehearse } from "../../dist/scenario/rehearsal.js";
import { fuzz } from "./damage.js";
import { SAMPLES } from "./samples.js";

const [rounds = "5000", firstSeed = "1", ...kinds] = process.argv.slice(2);
const product = { ...importers, faultsOf, readPolicyFile, readScenario, rehearse };
for (const kind of kinds.length > 0 ? kinds : Object.keys(SAMPLES)) {
  try {
    const { accepted, refused, slowest } = await fuzz(product, kind, Number(rounds), Number(firstSeed));
    console.log(`${kind}: ${accepted} accepted, ${refused} refused; the slowest took ${slowest} ms`);
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
  }
}
