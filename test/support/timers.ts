import { onTestFinished, vi } from "vitest";

/** Until the test ends, a timer that is set for a minute takes so many milliseconds. Others are left alone. */
export function shortenMinutes(milliseconds: number) {
  const real = globalThis.setTimeout;
  const spy = vi
    .spyOn(globalThis, "setTimeout")
    .mockImplementation((work, delay, ...rest) => real(work, delay === 60_000 ? milliseconds : delay, ...rest));
  onTestFinished(() => spy.mockRestore());
}
