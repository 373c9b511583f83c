// A NaN that one thread posts to another keeps its birth.
import { expect, test } from "vitest";
import { run, scratchFolder } from "../../../support/process.js";
import { traceRun } from "../../../support/trace.js";

const HEAD = `const threads = require("node:worker_threads"), { isMainThread, parentPort, Worker } = threads;
  const [first, second] = [() => Number("first"), () => Number("second")];`;
const fromWorker = (message, read) =>
  `if (isMainThread) new Worker(__filename).on("message", (m) => console.log(${read}));
   else parentPort.postMessage(${message});`;

test.each([
  ["on its own", fromWorker("(second(), first())", "m")],
  ["beside another", fromWorker("{ a: second(), b: [0.5, first()] }", "m.b[1]")],
  ["in a Map", fromWorker('new Map([["a", second()], ["b", first()]])', 'm.get("b")')],
  ["in a long list", fromWorker("Array.from({ length: 5000 }, first)", "m[4999]")],
  [
    "to a worker that has yet to start",
    `if (isMainThread) new Worker(__filename).postMessage({ x: first(), y: second() });
     else parentPort.once("message", ({ x }) => console.log(x));`,
  ],
  [
    "through receiveMessageOnPort",
    `const { port1, port2 } = new MessageChannel();
     port1.postMessage({ x: second() }); port1.postMessage({ x: first() });
     threads.receiveMessageOnPort(port2); console.log(threads.receiveMessageOnPort(port2).message.x);`,
  ],
])("a NaN is followed %s", (_, program) => {
  const cwd = scratchFolder({ "a.cjs": `${HEAD}\n${program}` });
  const { stdout, origins } = traceRun(["a.cjs"], { cwd });
  expect(stdout).toBe(run(process.execPath, ["a.cjs"], { cwd }).stdout);
  expect(origins.filter(({ verdict }) => verdict !== "harmless")).toMatchObject([
    { source: 'Number("first")', verdict: "fact" },
  ]);
});
