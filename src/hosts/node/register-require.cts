// `node --require snan/register`. Node runs that in its thread for module hooks too, where Node 22 cannot require
// an ES module.
import threads = require("node:worker_threads");

if (threads.isMainThread || threads.parentPort) require("./register.js");
