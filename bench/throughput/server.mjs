// node server.mjs NAME MODULE, or the same with bun: serves the workloads with one contestant, and tells the parent its port.
const [name, generated] = process.argv.slice(2);
const { listen } = await import(process.versions.bun ? "./bun-servers.mjs" : "./node-servers.mjs");

process.send(await listen(name, generated));
process.on("message", () => process.send(process.resourceUsage().maxRSS / 1024)).on("disconnect", () => process.exit());
