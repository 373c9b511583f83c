import { expect, test } from "vitest";
import { bundle } from "../support/bundle.js";
import { BROWSERS, runInBrowser } from "./browsers.js";

const COMMON = `import { defineException } from "snan";
  import { deferring, exceptions, exportLedger, importLedger } from "snan/array";
  const Fault = defineException("Fault", ({ row }) => "row " + row);`;

const WORKER = `${COMMON}
  function calibrate(part) { Fault.deferAt(part, 70, { row: 70, limit: Infinity }); deferring.sqrt(part, part); }
  onmessage = ({ data: part }) => {
    calibrate(part);
    postMessage({ part, ledger: exportLedger(part) }, part.buffer instanceof ArrayBuffer ? [part.buffer] : []);
  };`;

const MAIN = `${COMMON}
  async function run(values) {
    values.fill(4).fill(-1, 3, 4);
    const worker = new Worker("/worker.js", { type: "module" });
    const isShared = !(values.buffer instanceof ArrayBuffer);
    worker.postMessage(values, isShared ? [] : [values.buffer]);
    const { part, ledger } = await new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
    return [...exceptions(importLedger(isShared ? values : part, ledger))].map(({ index, exception }) =>
      [index, exception instanceof Fault, exception.message, String(exception.details.limit), exception.origin.split("\\n")[0]]);
  }
  export default () => Promise.all([run(new Float32Array(100)), run(new Float64Array(new SharedArrayBuffer(800)))]);`;

test.each(BROWSERS)("a Web Worker's failures are exact in the page, in %s", async (browser) => {
  const { result } = await runInBrowser(browser, { "/main.js": bundle(MAIN), "/worker.js": bundle(WORKER) });
  const inWorker = expect.stringMatching(/calibrate.*worker\.js/);
  const rows = [
    [3, false, "sqrt(-1) has no numeric result", "undefined", inWorker],
    [70, true, "row 70", "Infinity", inWorker],
  ];
  expect(result).toEqual([rows, rows]);
});
