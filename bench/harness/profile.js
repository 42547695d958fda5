import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { progress, table } from "./report.js";

const LISTED = 40;
const ROOT = new URL("../../", import.meta.url).href;

function nameOf({ callFrame: { functionName, url, lineNumber } }) {
  const place = url.replace(ROOT, "").replace(/^.*node_modules\//, "");
  return `${functionName || "(anonymous)"}${place && ` ${place}:${lineNumber + 1}`}`;
}

/** The functions that took the most samples, by themselves and with what they called. */
function summaryOf({ nodes }) {
  const parents = new Map(nodes.flatMap((node) => (node.children ?? []).map((id) => [id, node])));
  const [own, whole] = [new Map(), new Map()];
  const add = (counts, name, samples) => counts.set(name, (counts.get(name) ?? 0) + samples);
  let busy = 0;
  for (const node of nodes.filter((each) => each.hitCount > 0 && nameOf(each) !== "(idle)")) {
    busy += node.hitCount;
    add(own, nameOf(node), node.hitCount);
    const stack = new Set();
    for (let frame = node; parents.has(frame.id); frame = parents.get(frame.id)) stack.add(nameOf(frame));
    for (const name of stack) add(whole, name, node.hitCount);
  }
  const most = (counts) =>
    [...counts]
      .sort(([, a], [, b]) => b - a)
      .slice(0, LISTED)
      .map(([name, samples]) => [(100 * samples) / busy, name]);
  const tables = [table(["% by itself", "Function"], most(own)), table(["% with its calls", "Function"], most(whole))];
  return `${busy} samples that were not idle.\n\n${tables.join("\n\n")}\n`;
}

/** Does the work. With --profile, these named Node processes are profiled meanwhile, so set-up is no part of a profile. */
export async function profiled({ profile: folder }, processes, work) {
  if (!folder) return work();
  for (const each of Object.values(processes)) await each.call("startProfile");
  const result = await work();
  mkdirSync(folder, { recursive: true });
  for (const [name, each] of Object.entries(processes)) {
    const profile = await each.call("stopProfile");
    const file = join(
      folder,
      name
        .toLowerCase()
        .match(/[a-z0-9]+/g)
        .join("-"),
    );
    writeFileSync(`${file}.cpuprofile`, JSON.stringify(profile));
    writeFileSync(`${file}.txt`, summaryOf(profile));
    progress(`Wrote ${file}.cpuprofile and .txt`);
  }
  return result;
}

/** For `profiled`: the process of each size. */
export const bySize = (name, { usual, large }) => ({ [`${name} usual`]: usual, [`${name} large`]: large });
