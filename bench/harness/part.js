// Runs one part: node part.js NAME SETTINGS. run.js starts it.
import { supervise } from "./processes.js";
import { Report } from "./report.js";

const [name, settings] = process.argv.slice(2);
await supervise(async () => {
  const report = new Report();
  try {
    const { measure } = await import(`../parts/${name}.js`);
    await measure(JSON.parse(settings), report);
  } finally {
    if (process.connected) await new Promise((resolve) => process.send(report, resolve));
  }
});
