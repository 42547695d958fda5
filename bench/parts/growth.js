import { bothSizes, fewRounds, reportGrowth } from "../harness/growth.js";
import { bySize, profiled } from "../harness/profile.js";
import { progress } from "../harness/report.js";
import { inRounds } from "../harness/rounds.js";
import { startWorker } from "../harness/workers.js";

export async function measure(settings, report) {
  const start = (size) => startWorker("engines/model.js", settings[size]);
  const workers = { usual: await start("usual"), large: await start("large") };
  const byTurns = (method, ...args) =>
    profiled(settings, bySize(`growth ${method}`, workers), () =>
      inRounds(fewRounds(settings), workers, (worker) => worker.call(method, ...args)),
    );

  // The usual size is warmed up, since compiling would be much of its time, and would flatter the ratio.
  progress("Applying policies");
  await workers.usual.call("apply");
  const apply = await byTurns("apply");
  progress("Lending and verifying");
  await Promise.all(Object.values(workers).map((worker) => worker.call("lend")));
  const whoCan = await byTurns("whoCan", settings.seconds);
  progress("Finding candidates");
  await workers.usual.call("candidates");
  const candidates = await byTurns("candidates");
  progress("Making and revoking trees");
  await workers.usual.call("cascade");
  const trees = await byTurns("cascade");

  reportGrowth(
    report,
    "Through the library, on the memory store.",
    {
      "Applying the policy": apply,
      "A cascade of one delegation for each user": bothSizes(trees, "cascade"),
      "`whoCan` that lists everyone, after writes to all": bothSizes(trees, "whoCanFirst"),
      "`whoCan` that lists everyone, again": bothSizes(trees, "whoCanAgain"),
      "`candidates` that lists everyone": candidates,
    },
    { "`whoCan` of an ordinary permission, whose answer does not grow": whoCan },
  );
}
