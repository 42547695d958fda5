import { resolve } from "node:path";
import { parseArgs } from "node:util";

/** Each with its default, and that of --quick. */
const NUMBERS = {
  rounds: [5, 2],
  seconds: [0.5, 0.05],
  scale: [1, 0.02],
  minutes: [10, 0.1],
  seed: [1, 1],
  "warm-up": [15, 0.2],
  connections: [16, 16],
};
const WHOLE = ["rounds", "seed", "connections"];
const PATHS = ["json", "data", "neo4j-dir", "profile"];

export function refuse(message) {
  console.error(message);
  process.exit(2);
}

function parse() {
  const texts = [...Object.keys(NUMBERS), ...PATHS].map((name) => [name, { type: "string" }]);
  const options = { ...Object.fromEntries(texts), quick: { type: "boolean" }, help: { type: "boolean" } };
  try {
    return parseArgs({ options, allowPositionals: true });
  } catch (error) {
    return refuse(error.message);
  }
}

export function readSettings() {
  const { values, positionals } = parse();
  const quick = values.quick ?? false;
  const settings = { parts: positionals, quick, help: values.help ?? false };
  for (const [name, defaults] of Object.entries(NUMBERS)) {
    const value = Number(values[name] ?? defaults[Number(quick)]);
    const whole = WHOLE.includes(name);
    if (!(value > 0 && value < Infinity) || (whole && !Number.isInteger(value))) {
      refuse(`--${name} takes a ${whole ? "whole " : ""}number above 0.`);
    }
    settings[name] = value;
  }
  if (settings.scale < 0.01) refuse("--scale must be 0.01 or more, or there are too few users for a chain of 20.");
  // npm runs its scripts in the project's root.
  for (const name of PATHS) settings[name] = values[name] && resolve(process.env.INIT_CWD ?? "", values[name]);
  const { seed, scale, seconds, connections } = settings;
  const gateway = { seconds: values.seconds ? seconds : 10 * seconds, warmUp: settings["warm-up"], connections };
  return { ...settings, gateway, usual: { seed, scale }, large: { seed, scale: 10 * scale } };
}
