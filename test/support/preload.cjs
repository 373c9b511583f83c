// Node 22 cannot require an ES module in its thread for module hooks, where preloads run too.
if (require("node:worker_threads").isMainThread) require("../../dist/esm/hosts/node/register.js");
