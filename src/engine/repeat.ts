/** Runs work again and again, a pause after each run has ended, without keeping the process alive. Returns its stop. */
export function repeat(pause: number, work: () => Promise<void>): () => void {
  let stopped = false;
  const timer = setTimeout(() => {
    void work().finally(() => {
      if (!stopped) timer.refresh();
    });
  }, pause).unref();
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
}
