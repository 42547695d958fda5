// Loaded into `locum serve`, which then does all that it does for a `check` but resolve it: the answer is always yes.
import { buildLocumSchema } from "../../dist/graphql/index.js";

const ALLOWED = { allowed: true };
buildLocumSchema().getQueryType().getFields().check.resolve = () => ALLOWED;
