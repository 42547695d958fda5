import assert from "node:assert/strict";
import { subscribe } from "../subscriber.js";
import { soon, until } from "../waiting.js";
import { mustHaveStayedSmall, withSmallHeap } from "./overload.js";

const STUCK = 4;
/** Each event is small to store and 3 MB to send. */
const [CHARACTERS, COPIES] = [60_000, 50];
const FIELDS = `revision ${Array.from({ length: COPIES }, (_, i) => `a${i}: input`).join(" ")}`;
const PUT = "mutation($input: PutUserInput!) { putUser(input: $input) { ok } }";

/** They are owed more than the server may hold. It serves everyone else, and they lose nothing when they come back. */
export async function subscribersStuck(trial, sizes) {
  const { clients } = trial;
  const server = trial.chance.pick(trial.servers);
  await withSmallHeap(server);
  const { revision } = await clients.insist(server, "{ revision }");
  const open = () => until("a subscription", () => subscribe(server, clients.tenant, revision, FIELDS));
  const responses = await Promise.all(Array.from({ length: STUCK }, open));
  trial.keepFollowing(revision, [server]);

  const events = 80 * sizes.rounds;
  const put = async (_, i) => {
    const input = { id: `large-${i}`, attrs: { text: "x".repeat(CHARACTERS) } };
    assert((await clients.insist(server, PUT, { input })).putUser.ok);
  };
  await Promise.all(Array.from({ length: events }, put));
  trial.count("owed to them, MB", Math.round((STUCK * events * CHARACTERS * COPIES) / 2 ** 20));
  await trial.bustle();
  await trial.verdict();
  mustHaveStayedSmall(trial, server);

  for (const response of responses) {
    const subscriber = trial.newSubscriber(revision);
    await soon("events that were held back", subscriber.read(response, 4));
    void subscriber.follow(() => trial.chance.pick(trial.servers));
    trial.count("subscribers stuck");
  }
  const counts = await trial.verdict();
  await server.restart();
  return counts;
}
