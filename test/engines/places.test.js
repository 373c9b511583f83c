// Faults planted in C, C++ and Rust, built with debug information, are given by file and line.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bundle, root } from "../support/bundle.js";
import { KEEP_NAMES } from "../support/native.js";
import { output, run, scratchFolder } from "../support/process.js";
import { BROWSERS, runInBrowser } from "./browsers.js";

const C = `#include <math.h>
#define EXPORT(name) __attribute__((export_name(#name))) name
static inline double inner(double x) {
  return sqrt(x); // root
}
double EXPORT(root)(double x) {
  return inner(x) + 1; // outer
}
double EXPORT(first)(double x) {
  return log(x) * 2; // first
}
double EXPORT(second)(double x) {
  return log(x) * 3; // second
}
double EXPORT(power)(double x) {
  return pow(x, 0.3) * 2; // power
}
int EXPORT(cast)(double x) {
  return (int)x; // cast
}
`;
const RUST = `fn inner(x: f64) -> f64 {
    x.sqrt() // root
}
#[no_mangle] pub extern "C" fn root(x: f64) -> f64 {
    inner(x) + 1.0 // outer
}
#[no_mangle] pub extern "C" fn first(x: f64) -> f64 {
    x.ln() * 2.0 // first
}
#[no_mangle] pub extern "C" fn second(x: f64) -> f64 {
    x.ln() * 3.0 // second
}
#[no_mangle] pub extern "C" fn power(x: f64) -> f64 {
    x.powf(0.3) * 2.0 // power
}
#[no_mangle] pub extern "C" fn cast(x: f64) -> i32 {
    x as i32 // cast
}
`;
const LOAD = `import { readFileSync } from "node:fs";
const wasm = (await WebAssembly.instantiate(readFileSync("planted.wasm"))).instance.exports;`;
const MAIN = `${LOAD}
console.log(wasm.first(-1), wasm.second(-1), wasm.power(-1), wasm.cast(wasm.root(-1)));`;

const CLANG = `clang ${KEEP_NAMES} --target=wasm32-wasi --sysroot=/usr -nostartfiles -nodefaultlibs -Wl,--no-entry -lc`;
const RUSTC = "/usr/bin/rustc --target wasm32-unknown-unknown --crate-type cdylib";

function built(file, source, flags) {
  const cwd = scratchFolder({ [file]: source, "main.mjs": MAIN });
  const [command, ...args] = `${file.endsWith(".rs") ? RUSTC : CLANG} ${flags}`.split(" ");
  output(command, [file, ...args, "-o", "planted.wasm"], { cwd });
  return cwd;
}

function reportIn(cwd, main = "main.mjs") {
  const { stderr } = run(process.execPath, [join(root, "dist/esm/cli/main.js"), "run", main], {
    cwd,
    env: { ...process.env, FORCE_COLOR: "0" },
  });
  return stderr;
}

const lineOf = (source, mark) => source.split("\n").findIndex((line) => line.endsWith(`// ${mark}`)) + 1;

test.each([
  ["planted.c", "-O0 -gdwarf-4", C],
  ["planted.c", "-O0 -gdwarf-5", C],
  ["planted.c", "-O2 -gdwarf-4", C],
  ["planted.c", "-O2 -gdwarf-5", C],
  ["planted.rs", "-g", RUST],
  ["planted.rs", "-g -O", RUST],
  ["planted.rs", "-g -O -C lto -C symbol-mangling-version=v0", RUST],
])("%s at %s", (file, flags, source) => {
  const report = reportIn(built(file, source, flags));
  const at = (mark) => `${file}:${lineOf(source, mark)}`;
  const [log, pow, inner] =
    source === C ? ["log", "pow", "inner"] : ["f64::ln", "f64::powf", "planted::inner"];
  expect(report).toMatch(new RegExp(`NaN from f64.sqrt\\(-1\\) at ${at("root")}:\\d+ in ${inner} `));
  expect(report).toContain(`at root (${at("outer")})`);
  expect(report).toContain(`NaN from ${log}(…) at ${at("first")}:`);
  expect(report).toContain(`NaN from ${log}(…) at ${at("second")}:`);
  expect(report).toContain(`NaN from ${pow}(…) at ${at("power")}:`);
  expect(report).toMatch(new RegExp(`Used: .*integer at ${at("cast")}\\b`));
  for (const mark of ["root", "first", "cast"]) expect(report).toMatch(new RegExp(`> +\\d+ \\|.*// ${mark}`));
  expect(report.match(/^ {2}at main\.mjs:3$/gm)).toHaveLength(4);
});

test("a stripped module's calls into libm are told apart, and the calling line is shown", () => {
  const report = reportIn(built("planted.c", C, "-O2 -s"));
  const callees = [...report.matchAll(/^NaN from (function \d+)\(…\) at planted\.wasm/gm)].map(
    ([, name]) => name,
  );
  expect([callees.length, new Set(callees).size]).toEqual([3, 2]);
  expect(report.match(/Called from main\.mjs:3\./g)).toHaveLength(4);
});

test("C++ names are demangled, inlined ones too", () => {
  const source = `namespace shapes { template <class T> struct Disc { T area; T radius() const { return __builtin_sqrt(area); } }; }
    extern "C" __attribute__((export_name("root"))) double root(double x) { return shapes::Disc<double>{x}.radius(); }`;
  const cwd = built("planted.cpp", source, "-O2 -g");
  writeFileSync(join(cwd, "main.mjs"), `${LOAD} console.log(wasm.root(-1));`);
  expect(reportIn(cwd)).toContain(
    "at shapes::Disc::radius [inlined] (planted.cpp:1)\n  at root (planted.cpp:2)",
  );
});

test("DWARF in a file of its own is read, unless it is of another build", () => {
  const cwd = built("planted.c", C, "-O2 -g");
  const full = readFileSync(join(cwd, "planted.wasm"));
  const bare = readFileSync(join(built("planted.c", C, "-O2 -g -Wl,--strip-debug"), "planted.wasm"));
  const section = Buffer.from("\0\x1f\x13external_debug_info\x0adebug.wasm");
  writeFileSync(join(cwd, "planted.wasm"), Buffer.concat([bare, section]));
  writeFileSync(join(cwd, "debug.wasm"), full);
  expect(reportIn(cwd)).toContain(`f64.sqrt(-1) at planted.c:${lineOf(C, "root")}:`);
  writeFileSync(join(cwd, "debug.wasm"), readFileSync(join(built("planted.c", C, "-O0 -g"), "planted.wasm")));
  expect(reportIn(cwd)).toContain("f64.sqrt(-1) at planted.wasm in ");
});

test("a flood in libm is counted in full, and past a limit is given to no caller", () => {
  const cwd = built("planted.c", C, "-O2 -g");
  writeFileSync(
    join(cwd, "main.mjs"),
    `${LOAD} for (let i = 0; i < 30000; i++) wasm.first(-1); console.log(wasm.second(-1));`,
  );
  const report = reportIn(cwd);
  expect(report).toContain("30,001 NaNs born at 2 sites");
  expect(report).toMatch(
    /NaN from f64.div\(0, 0\) at .* in __math_invalid[\s\S]*no longer told apart by caller/,
  );
});

test.each(BROWSERS)("lines and callers are found in %s", async (browser) => {
  const bytes = readFileSync(join(built("planted.c", C, "-O2 -g"), "planted.wasm"));
  const main = `import { origins, traceWasm } from "snan/trace";
    export default async function user() {
      const { bytes, imports } = traceWasm(Uint8Array.from([${[...bytes]}]));
      const wasm = (await WebAssembly.instantiate(bytes, imports)).instance.exports;
      wasm.root(-1);
      wasm.first(-1);
      return origins().origins;
    }`;
  const { result } = await runInBrowser(browser, { "/main.js": bundle(main) });
  expect(result.map(({ operation, line }) => [operation, line]).sort()).toEqual([
    ["f64.sqrt", lineOf(C, "root")],
    ["log", lineOf(C, "first")],
  ]);
});
