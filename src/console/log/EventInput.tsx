import { useAnswer } from "../api/asking.js";
import { Answered } from "../parts/Answered.js";
import { INPUTS, type Event } from "./operations.js";

/** What was sent, its reason included. An input can be large, so a page of the log is fetched without them. */
export function EventInput({ event: { at, command, revision } }: { event: Event }) {
  const where = { command, refused: false, from: at, until: new Date(Date.parse(at) + 1).toISOString() };
  return (
    <Answered query={useAnswer(INPUTS, { where }, { isStill: true })}>
      {({ events }) => (
        <pre>{JSON.stringify(events.nodes.find((each) => each.revision === revision)?.input ?? null, null, 2)}</pre>
      )}
    </Answered>
  );
}
