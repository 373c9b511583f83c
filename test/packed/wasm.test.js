import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, inject, test } from "vitest";
import { ENGINES, runOn } from "../engines/engines.js";
import { root } from "../support/bundle.js";
import { KEEP_NAMES, RUSTC } from "../support/native.js";
import { output, writeFiles } from "../support/process.js";

const folder = join(inject("installed"), "modules");

/** Runs the commands that an example's first comment gives. */
function buildAsDocumented(file, pattern, cwd) {
  const command = readFileSync(join(cwd, file), "utf8")
    .match(pattern)
    .join(" && ")
    .replace(/\brustc /g, `${RUSTC} `)
    .replace(/^clang /, `clang ${KEEP_NAMES} `);
  return output("sh", ["-c", command], { cwd });
}

let printed;
beforeAll(() => {
  cpSync(join(root, "examples"), folder, { recursive: true });
  printed = buildAsDocumented("main.js", /npx asc .*/, join(folder, "solvers"));
  buildAsDocumented("physics.c", /clang .*\.c/, join(folder, "c"));
  buildAsDocumented("physics.rs", /rustc .*/g, join(folder, "rust"));
  const bytes = (file) => `new Uint8Array([${readFileSync(join(folder, file)).join()}])`;
  writeFiles(folder, {
    "check.js": `import { defineException } from "snan";
      import { link } from "snan/wasm";
      import { loadSolvers } from "./solvers/solvers.js";
      const outcome = (run) => {
        try { return run(); } catch (error) { return [error.name, error.resolution, error.details, error.origin.split("\\n")[0]]; }
      };
      export default async function () {
        const { findRoot, internalRate, solve } = await loadSolvers(${bytes("solvers/solvers.wasm")});
        const TooFast = defineException("TooFast", "too fast");
        const snan = link({ 1: { kind: TooFast, fields: ["speed", "limit"] } });
        const c = (await WebAssembly.instantiate(${bytes("c/physics.wasm")}, { snan })).instance.exports;
        const rust = (await WebAssembly.instantiate(${bytes("rust/physics.wasm")}, { snan })).instance.exports;
        const tagged = TooFast.poison(Float64Array.of(0, 0), { speed: 1 });
        for (let i = 0; i < 5000; i++) outcome(() => c.momentum(1, 4e8));
        return [
          () => findRoot([1, 0, 2], 0, 2), () => findRoot([1, 0, -2], 0, 2, 3), () => solve([1, 2, 2, 1], [1, 1]),
          () => solve([4, 2, 2, 10], tagged), () => [...solve([4, 2, 2, 10], [8, 22])],
          () => internalRate(tagged), () => internalRate([-100, 60, 60]),
          () => c.momentum(2, 3e8), () => c.beta(4e8), () => c.density(5, 0), () => c.density(6, 2),
          () => rust.momentum(2, 3e8), () => rust.beta(4e8), () => rust.density(5, 0), () => rust.density(6, 2),
        ].map(outcome);
      }`,
  });
});

test("the solvers example builds and runs as its comment says", () => {
  expect(printed).toMatch(
    /^1\.41421356237309\d+\nNoBracket.*NoConvergence.*1, 2\nNotPositiveDefinite: not positive definite at pivot 1.*\n0\.13066\d+\nMissingFlow: no cash flow for year 1/s,
  );
});

test.each(ENGINES)("modules in AssemblyScript, C and Rust raise exact exceptions on %s", async (engine) => {
  const { result } = await runOn(engine, join(folder, "check.js"));
  // Bun names no WebAssembly frame.
  const from = (name) => (engine === "Bun" ? expect.any(String) : expect.stringMatching(name));
  const physics = [
    ["TooFast", "exact", { speed: 3e8, limit: 299792458 }, from(/lorentz_factor/)],
    ["TooFast", "exact", { speed: 4e8, limit: 299792458 }, from(/beta/)],
    ["DivisionByZero", "exact", { operation: "div", operands: [5, 0] }, from(/density/)],
    3,
  ];
  expect(result).toEqual([
    ["NoBracket", "exact", { low: 0, high: 2 }, from(/bisect|findRoot/)],
    ["NoConvergence", "exact", { steps: 3, width: 0.25 }, from(/bisect|findRoot/)],
    ["NotPositiveDefinite", "exact", { pivot: 1, value: -3 }, from(/factor|solve/)],
    ["TooFast", "exact", { speed: 1 }, from(/check|main/)],
    [1, 2],
    ["TooFast", "exact", { speed: 1 }, from(/check|main/)],
    expect.closeTo(0.130662, 6),
    ...physics,
    ...physics,
  ]);
});
