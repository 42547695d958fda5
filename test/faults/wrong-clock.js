/* Preloaded into a server, so that its date is out by CLOCK_ERROR milliseconds. */
const error = Number(process.env.CLOCK_ERROR);
const trueNow = Date.now;
const now = () => trueNow() + error;

Date.now = now;
globalThis.Date = new Proxy(Date, {
  construct: (target, args, newTarget) => Reflect.construct(target, args.length > 0 ? args : [now()], newTarget),
  apply: (target) => new target(now()).toString(),
});
Object.defineProperty(performance, "timeOrigin", { value: performance.timeOrigin + error });
