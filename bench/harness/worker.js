// One engine or load in a process of its own: node worker.js MODULE. See workers.js.
const { setUp } = await import(process.argv[2]);

let methods = {
  async setUp(terms) {
    methods = await setUp(terms);
  },
};
process.on("message", async ({ id, method, args }) => process.send({ id, result: await methods[method](...args) }));
// By `exit`, so that a profile is written.
for (const event of ["disconnect", "SIGTERM", "SIGINT"]) process.on(event, () => process.exit());
process.send({ id: 0 });
