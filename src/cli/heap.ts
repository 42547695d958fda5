import { getHeapStatistics, setFlagsFromString } from "node:v8";

const LARGE = 256 * 2 ** 20;
const GROWTH_PERCENT = 30;

/**
 * V8 lets a heap grow to four times what is live before it collects again. That is cheap while a server is small, and
 * gigabytes of garbage once it holds a large tenant.
 */
export function keepHeapTight(): void {
  if (process.execArgv.some((flag) => /^--heap.growing.percent/.test(flag))) return;
  const timer = setInterval(() => {
    if (getHeapStatistics().used_heap_size < LARGE) return;
    setFlagsFromString(`--heap-growing-percent=${GROWTH_PERCENT}`);
    clearInterval(timer);
  }, 250).unref();
}
