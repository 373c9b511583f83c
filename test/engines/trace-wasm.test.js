import { expect, test } from "vitest";
import { bundle } from "../support/bundle.js";
import { assemble } from "../support/wat.js";
import { BROWSERS, runInBrowser } from "./browsers.js";

const BYTES = assemble('(module (func (export "root") (param f64) (result f64) (f64.sqrt (local.get 0))))');
const MAIN = `import { origins, traceWasm } from "snan/trace";
  export default async function () {
    const { bytes, imports } = traceWasm(Uint8Array.of(${BYTES}));
    const { root } = (await WebAssembly.instantiate(bytes, imports)).instance.exports;
    return [root(9), String(root(-9)), origins().origins];
  }`;

test.each(BROWSERS)("traceWasm runs in %s", async (browser) => {
  const { result } = await runInBrowser(browser, { "/main.js": bundle(MAIN) });
  expect(result).toMatchObject([3, "NaN", [{ function: "root", operation: "f64.sqrt", operands: ["-9"] }]]);
});
