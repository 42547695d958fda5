import { effectOf, numberOf, sameItems, show } from "./replay.js";

/** After these a write may or may not be stored. After any other error it must not be. */
const IN_DOUBT = ["OUTCOME_UNKNOWN", "NO_ANSWER"];

const idsOf = (grants) => grants.map(({ id }) => id);

/** An answer that left no event is right if the write had been made before, or had nothing to do. */
function checkAcknowledged(answer, made, { liveAt, referee }, breach) {
  if (made && made.revision <= numberOf(answer.revision)) {
    const effect = effectOf(made);
    const isRepeat = answer.input.id !== undefined && answer.ended.length === 0 && answer.isResent;
    const fits = isRepeat || (made.head === answer.revision && sameItems(answer.ended, idsOf(effect.ended)));
    if (!fits || !sameItems(answer.created, idsOf(effect.made))) {
      breach("WRONG_ANSWER", `${show(answer)} is not what event ${made.position} did`);
    }
    return;
  }
  const live = liveAt.get(answer.revision);
  const ruling = live && referee.rule(live, { ...answer, at: answer.answered });
  const isIdle = ruling && [...Object.values(ruling), answer.created, answer.ended].flat().length === 0;
  if (!isIdle) breach("WRITE_LOST", show(answer));
}

/** Holds the answers to one write, which may have been sent several times, against its events. */
export function checkWrite(answers, events, context, breach, count) {
  const made = events.filter(({ revision }) => revision !== null);
  const mayBeStored = answers.filter(({ error }) => !error || IN_DOUBT.includes(error));
  const what = () => `${show(answers)} has the events ${show(events.map(({ position }) => position))}`;
  if (made.length > 1) breach("MADE_TWICE", what());
  else if (events.length > mayBeStored.length) breach(mayBeStored.length > 0 ? "MADE_TWICE" : "MADE_UNTOLD", what());

  for (const [i, answer] of answers.entries()) {
    if (answer.ok) checkAcknowledged({ ...answer, isResent: i > 0 }, made[0], context, breach);
    else if (!answer.error) {
      const isLogged = ({ head, refusals }) => head === answer.revision && sameItems(refusals, answer.refusals);
      if (!events.some(isLogged)) breach("WRONG_ANSWER", `the log has no refusal that fits ${show(answer)}`);
    }
  }

  const inDoubt = answers.filter(({ error }) => IN_DOUBT.includes(error));
  const isTold = ({ head }) => answers.some(({ revision }) => revision === head);
  if (inDoubt.length > 0) count(events.every(isTold) ? "in doubt, not stored" : "in doubt, stored");

  // Nobody knows when a write in doubt was done with.
  const latest = inDoubt.length > 0 ? Infinity : answers.at(-1).answered;
  for (const { at, position } of events) {
    if (at < answers[0].sent - context.clockLag || at > latest + context.clockLead) {
      breach("WRONG_TIME", `event ${position} is dated ${at}, and was ${show(answers)}`);
    }
  }
}
