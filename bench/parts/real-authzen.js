import { startField } from "../servers/field.js";
import { NO_DATA, readDataSet } from "../workload/real.js";

export async function measure(settings, report) {
  if (!settings.data) return report.note(NO_DATA);
  const field = await startField(settings, report);
  const contests = await field.load("americas_large", readDataSet({ ...settings, dataSet: "americas_large" }));
  await contests.singly();
  await contests.inBatches();
}
