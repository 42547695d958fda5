// npm's `prepare`: it runs after `npm ci` or `npm install` in a clone, and before a clone is packed or installed elsewhere.
import { build, isBeingInstalled, isInstalled, prepare } from "./prepare.js";

if (!isBeingInstalled()) prepare();
else if (isInstalled()) build();
else console.error("Locum was not built, since its development dependencies are not all installed.");
