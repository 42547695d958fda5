import { bySize, profiled } from "../harness/profile.js";
import { atMost, progress } from "../harness/report.js";
import { figures, inRounds, ratios } from "../harness/rounds.js";
import { startWorker } from "../harness/workers.js";

const JUDGED = ["delegate", "revoke", "assign", "updateUser"];

export async function measure(settings, report) {
  const { rounds, seconds } = settings;
  async function load(size) {
    const worker = await startWorker("engines/model.js", settings[size]);
    await worker.call("apply");
    await worker.call("lend");
    await worker.call("writes", 4 * seconds);
    return worker;
  }
  progress("Loading and verifying both sizes");
  const [usual, large] = await Promise.all(["usual", "large"].map(load));
  const time = () => inRounds(rounds, { usual, large }, (worker) => worker.call("writes", 2 * seconds));
  const results = await profiled(settings, bySize("model writes", { usual, large }), time);

  const rows = Object.keys(results.usual[0]).map((write) => {
    const [atUsual, atLarge] = [figures(results.usual, write), figures(results.large, write)];
    const ratio = ratios(atLarge, atUsual);
    if (JUDGED.includes(write)) report.target(`\`${write}\` in the model: large over usual`, ratio, atMost(2));
    return [`\`${write}\``, atUsual, atLarge, ratio];
  });
  report.table("One write at a time, on the memory store.", ["Write", "Usual, µs", "Large, µs", "Ratio"], rows);
}
