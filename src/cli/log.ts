import { destination, pino, type Logger } from "pino";

/** Milliseconds for which a request's line may wait, and how many characters may. */
const BATCH = { wait: 50, length: 16_384 };
const REQUEST_LINE = '"msg":"request"}\n';

/**
 * JSON lines on standard error. A system call for each request would cost more than its check, so their lines are written
 * together. Any other line is written at once, after those before it.
 */
export function openLog(level: string): Logger {
  const stream = destination({ fd: 2, sync: true });
  let waiting = "";
  const flush = () => {
    const lines = waiting;
    waiting = "";
    if (lines !== "") stream.write(lines);
  };
  const timer = setTimeout(flush, BATCH.wait).unref();
  process.on("exit", flush);

  function write(line: string): void {
    if (waiting === "") timer.refresh();
    waiting += line;
    if (waiting.length > BATCH.length || !line.endsWith(REQUEST_LINE)) flush();
  }
  return pino({ level }, { write });
}
