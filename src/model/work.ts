/**
 * A computation that may be long. It yields wherever it can be put down, so that whoever runs it can answer checks in
 * between. That is safe because it works on states, which never change, and on drafts that nobody else sees.
 */
export type Work<Result = void> = Generator<undefined, Result, undefined>;

/** Runs it to its end without a pause. */
export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
