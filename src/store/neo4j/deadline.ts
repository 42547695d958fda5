const TICK = 250;

/**
 * Gives up on work that shows no progress for so long, since no timeout of the driver ends a query on a frozen server.
 * It counts ticks, so that time in which this process was too busy to read an answer is not held against the server.
 */
export async function withDeadline<T>(
  milliseconds: number,
  late: () => Error,
  work: (progress: () => void) => PromiseLike<T>,
): Promise<T> {
  let ticks = 0;
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_, reject) => {
    timer = setInterval(() => {
      if (++ticks * TICK >= milliseconds) reject(late());
    }, TICK);
  });
  try {
    return await Promise.race([work(() => (ticks = 0)), deadline]);
  } finally {
    clearInterval(timer);
  }
}
