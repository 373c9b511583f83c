// A comparison inside a module uses a NaN, unless the function guards against it or hands it on.
import { expect, test } from "vitest";
import { compileAssembly } from "../support/compile.js";
import { compileC, compileRust, WASI } from "../support/native.js";
import { scratchFolder } from "../support/process.js";
import { traceRun } from "../support/trace.js";

const C = `#include <math.h>
#define EXPORT(name) __attribute__((export_name(#name))) name
static double f(double x) {
  return __builtin_sqrt(x) - 1;
}
double EXPORT(root)(double low, double high) {
  for (int i = 0; i < 60; i++) {
    double middle = (low + high) / 2;
    if (f(middle) < 0) low = middle;
    else high = middle;
  }
  return low;
}
int EXPORT(finite_)(double x) { return isfinite(f(x)); }
int EXPORT(guarded)(double x) { double y = f(x); return isnan(y) ? 7 : y > 2 ? 1 : 3; }
int EXPORT(floored)(double x) { return fmax(f(x), 0) > 1; }
double EXPORT(clamped)(double x) { double y = f(x); return y < 0 ? 0 : y > 1 ? 1 : y; }
double EXPORT(libm)(double x) { double y = f(x); return exp(y) + pow(y, 1.5) + tanh(y) + cbrt(y) + round(y) + atan2(y, x); }`;

const RUST = `fn f(x: f64) -> f64 { x.sqrt() - 1.0 }
#[no_mangle] pub extern "C" fn root(mut low: f64, mut high: f64) -> f64 {
  for _ in 0..60 { let middle = (low + high) / 2.0; if f(middle) < 0.0 { low = middle } else { high = middle } }
  low
}
#[no_mangle] pub extern "C" fn finite_(x: f64) -> bool { f(x).is_finite() }
#[no_mangle] pub extern "C" fn guarded(x: f64) -> i32 { let y = f(x); if y.is_nan() { 7 } else if y > 2.0 { 1 } else { 3 } }
#[no_mangle] pub extern "C" fn floored(x: f64) -> bool { f(x).max(0.0) > 1.0 }
#[no_mangle] pub extern "C" fn clamped(x: f64) -> f64 { f(x).clamp(0.0, 1.0) }
#[no_mangle] pub extern "C" fn libm(x: f64) -> f64 { f(x).exp() + f(x).tanh() + f(x).round() }`;

const ASSEMBLY = `function f(x: f64): f64 { return Math.sqrt(x) - 1; }
export function root(low: f64, high: f64): f64 {
  for (let i = 0; i < 60; i++) { const middle = (low + high) / 2; if (f(middle) < 0) low = middle; else high = middle; }
  return low;
}
export function finite_(x: f64): bool { const y = f(x); return y > 0 || !isFinite(y); }
export function guarded(x: f64): i32 { const y = f(x); return isNaN(y) ? 7 : y > 2 ? 1 : 3; }
export function floored(x: f64): f64 { return Math.max(f(x), 0); }
export function clamped(x: f64): f64 { const y = f(x); return y < 0 ? 0 : y > 1 ? 1 : y; }
export function libm(x: f64): f64 { return Math.exp(f(x)) + Math.tanh(f(x)) + Math.round(f(x)); }`;

function outcome(bytes, calls) {
  const main = `const compiled = new WebAssembly.Module(require("fs").readFileSync("m.wasm"));
    const wasi_snapshot_preview1 = new Proxy({}, { get: () => () => 8 });
    const wasm = new WebAssembly.Instance(compiled, { wasi_snapshot_preview1 }).exports;
    ${calls}`;
  return traceRun(["--fail", "main.cjs"], { cwd: scratchFolder({ "m.wasm": bytes, "main.cjs": main }) });
}

const BUILDS = {
  ...Object.fromEntries(
    ["-O0", "-O1", "-O3"].map((level) => [
      `C at ${level}`,
      () => compileC({ "m.c": C }, [...WASI, "-g", level]),
    ]),
  ),
  "C with no names": () => compileC({ "m.c": C }, [...WASI, "-O2", "-s"]),
  Rust: () => compileRust(RUST, ["-g", "-Adead-code"]),
  "Rust, optimised": () => compileRust(RUST, ["-g", "-O", "-Adead-code"]),
  AssemblyScript: async () => (await compileAssembly(ASSEMBLY)).bytes,
};

test.each(Object.entries(BUILDS))("%s", async (name, build) => {
  const bytes = await build();
  const quiet = outcome(
    bytes,
    "for (const name of ['finite_', 'guarded', 'floored', 'clamped', 'libm']) wasm[name](-1);",
  );
  expect([quiet.status, quiet.origins.length > 0], quiet.stderr).toEqual([0, true]);
  const { status, origins, stderr } = outcome(bytes, "console.log(wasm.root(-10, 4));");
  expect([status, origins[0].uses[0].how], stderr).toEqual([1, "decided a comparison"]);
  if (name.startsWith("C at")) expect([origins[0].line, origins[0].uses[0].line]).toEqual([4, 9]);
});
