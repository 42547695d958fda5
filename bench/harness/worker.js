// One engine in a process of its own: node worker.js MODULE. See workers.js.
import { methods } from "./answering.js";

process.channel.ref();
methods.setUp = async (terms) => {
  const { setUp } = await import(process.argv[2]);
  Object.assign(methods, await setUp(terms));
};
process.send({ id: 0 });
