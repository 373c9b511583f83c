import { join } from "node:path";
import { expect, test } from "vitest";
import { projectFolder } from "../support/trace.js";
import { ENGINES, runOn } from "./engines.js";
import { runEveryday } from "./everyday.js";

test.each(ENGINES)("with boxes, every everyday program is exact on %s", async (engine) => {
  expect(await runEveryday(engine, "boxed", projectFolder())).toEqual({ count: 30, inexact: [] });
});

const TRIPS = [
  "raised(() => snan.unwrapAll(x))",
  "snan.inspectAll(new Map().set(1, x))[0].exception",
  "raised(() => snan.unwrap(x))",
  "snan.inspect(snan.attempt(() => x))",
  "snan.inspect(snan.attempt(() => { throw x; })).cause",
  "snan.inspect(snan.deferring.max(1, 2, 3, x))",
  "snan.inspect(snan.deferring.sumPrecise(new Set().add(x)))",
  "raised(() => snan.checked.clamp(1, 0, x))",
  "snan.inspect(snan.inspect(x).defer())",
  "snan.inspectAt(arrays.deferring.axpy(x, Float32Array.of(1), Float32Array.of(1)), 0)",
  "snan.inspectAt(arrays.deferring.clamp(Float64Array.of(1), 0, x), 0)",
  "snan.inspectAt(arrays.replace(Float64Array.of(NaN), snan.UntaggedNaN, x), 0)",
  "snan.inspect(arrays.deferring.quantile(Float64Array.of(1), x))",
  "snan.inspect(json.parse(json.stringify(x)))",
];

test("on Chromium, no function of snan's loses a number's tag on its first call", async () => {
  const file = join(
    projectFolder({
      "main.js": `import * as snan from "snan"; import * as arrays from "snan/array"; import * as json from "snan/json";
        const raised = (run) => { try { run(); } catch (error) { return error; } };
        const Own = snan.defineException("Own", "own");
        export default () => [${TRIPS.map((trip) => `(x) => ${trip}`)}].map((trip, i) => trip(Own.defer(i)).details);`,
    }),
    "main.js",
  );
  const { result } = await runOn("Chromium", file);
  expect(TRIPS.filter((_, i) => result[i] !== i)).toEqual([]);
});
