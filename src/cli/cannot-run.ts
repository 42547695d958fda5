/** A problem that the user can mend, as opposed to a bug: it is printed as one line, and the exit code is 2. */
export class CannotRun extends Error {
  override name = "CannotRun";
}
