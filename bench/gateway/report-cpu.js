// Loaded into each gateway, so that its CPU time can be read on any system, and so that it ends with the benchmark.
process.on("message", () => process.send(process.cpuUsage()));
process.on("disconnect", () => process.exit());
// A gateway that fails to start must still be able to end.
process.channel.unref();
