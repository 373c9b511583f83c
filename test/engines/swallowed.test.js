import { join } from "node:path";
import { expect, test } from "vitest";
import { bundle } from "../support/bundle.js";
import { scratchFolder } from "../support/process.js";
import { CASES } from "../swallowed/cases.js";
import { moduleBytes } from "../swallowed/module.js";
import { ENGINES, runOn } from "./engines.js";

const SOURCE = `import { swallowed } from "snan/test";
  import { CASES } from "./test/swallowed/cases.js";
  export default async function main() {
    const paths = [];
    for (const [, ...call] of Object.values(CASES)) paths.push((await swallowed(...call)).map(({ path }) => path));
    const { exports } = (await WebAssembly.instantiate(Uint8Array.of(${moduleBytes.join()}))).instance;
    const view = new Float32Array(exports.memory.buffer, 64, 2);
    view.set([3, 2]);
    const peak = await swallowed((array) => exports.peak(array.byteOffset), view);
    const total = await swallowed((array) => exports.total(array.byteOffset), view);
    return { paths, peak, total, view: [...view] };
  }`;

test.each(ENGINES)("swallowed finds the same inputs on %s", async (engine) => {
  const { result } = await runOn(engine, join(scratchFolder({ "main.mjs": bundle(SOURCE) }), "main.mjs"));
  expect(result).toEqual({
    paths: Object.values(CASES).map(([expected]) => expected),
    peak: [{ path: "0.0", result: 2 }],
    total: [],
    view: [3, 2],
  });
});
