// Rust and C as their authors work: tests on the host, and modules that are imported as ES modules.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { engineBinary, installEngines } from "../engines/binaries.js";
import { BARE, CARGO, RUSTC } from "../support/native.js";
import { output, run, scratchFolder, writeFiles } from "../support/process.js";
import { blocksOf } from "./doc-blocks.js";

installEngines();

const SNAN = join(inject("installed"), "node_modules/snan");
const env = { ...process.env, RUSTC, CARGO_NET_OFFLINE: "true" };

function example(language) {
  const cwd = scratchFolder({}, inject("installed"));
  cpSync(join(SNAN, "examples", language), cwd, { recursive: true });
  if (language === "c") return cwd;
  const manifest = readFileSync(join(cwd, "Cargo.toml"), "utf8");
  return writeFiles(cwd, { "Cargo.toml": manifest.replace("../../rust", "../node_modules/snan/rust") });
}

test("the examples run their own tests on the host", () => {
  const cwd = example("c");
  const [command] = readFileSync(join(cwd, "physics.test.c"), "utf8").match(/cc .*test/);
  expect(output("sh", ["-c", command], { cwd })).toBe("3 checks passed\n");
  expect(output(CARGO, ["test"], { cwd: example("rust"), env })).toContain("2 passed; 0 failed");
});

const CODES = [1, 0, -7, 1954, 2 ** 17 - 1, -(2 ** 17), 2 ** 17, 2 ** 31 - 1, -(2 ** 31)];
const fitsF32 = (code) => code >= -(2 ** 17) && code < 2 ** 17;

/** Each takes a code and a case, prints the bits of what it defers, and then raises. */
const HOSTS = {
  C: {
    file: "main.c",
    source: `#include <snan.h>
      int main(int count, char **given) {
        int32_t code = (int32_t)atol(given[count - 2]);
        snan_f64 x = {snan_defer(code, 0, 0)};
        snan_f32 y = {snan_defer32(code, 0, 0)};
        printf("%llx %x\\n", (unsigned long long)x.bits, y.bits), fflush(stdout);
        switch (atoi(given[count - 1])) {
          case 0: return snan_lt(1, -x.value * 2);
          case 1: return (int)snan_unwrap32(y.value + 1);
          case 2: return (int)snan_sqrtf((float)x.value);
          case 3: return (int)snan_unwrap(__builtin_nan(""));
          case 4: return (int)snan_div(code, 0);
          case 5: return (int)snan_log(0);
          default: return (int)snan_exp(1000);
        }
      }`,
    builds: ["gcc", "clang", "g++"].map((name) => [
      name,
      "-O2",
      "-Wall",
      "-Wextra",
      "-Werror",
      `-I${SNAN}/c`,
      "main.c",
      "-o",
      "main",
      "-lm",
    ]),
  },
  Rust: {
    file: "main.rs",
    source: `#[path = "${SNAN}/rust/src/snan.rs"] mod snan;
      use snan::{checked, unwrap};
      fn main() {
        let given: Vec<i32> = std::env::args().skip(1).map(|text| text.parse().unwrap()).collect();
        let (x, y) = (snan::defer(given[0], 0.0, 0.0), snan::defer32(given[0], 0.0, 0.0));
        println!("{:x} {:x}", x.to_bits(), y.to_bits());
        match given[1] {
          0 => { checked::lt(1.0, -x * 2.0); }
          1 => { unwrap(y + 1.0); }
          2 => { checked::sqrt(x as f32); }
          3 => { unwrap(f64::NAN); }
          4 => { checked::div(f64::from(given[0]), 0.0); }
          5 => { checked::log(0.0); }
          _ => { checked::exp(1000.0); }
        }
      }`,
    builds: [...new Set([RUSTC, "rustc"])].map((name) => [
      name,
      "-O",
      "--edition=2021",
      "-Dwarnings",
      "main.rs",
    ]),
  },
};

test.each(Object.values(HOSTS).flatMap((host) => host.builds.map((build) => [build[0], build, host])))(
  "on the host, %s defers a signalling NaN that holds its code, and a raise ends with it",
  (_name, [compiler, ...args], { file, source }) => {
    const cwd = scratchFolder({ [file]: source });
    output(compiler, args, { cwd });
    function said(code, step) {
      const { status, stdout, stderr } = run("./main", [code, step], { cwd });
      expect([status === 0, stdout]).toEqual([false, expect.stringMatching(/^7ff3\w{12} 7f9\w{5}\n/)]);
      if (file === "main.rs") expect(stderr).toContain("main.rs:");
      return stderr.match(/snan: ([^'\n]*)/)[1].replace(/\.0\b/g, "");
    }
    for (const code of CODES) {
      const narrowed = fitsF32(code) ? `the exception with code ${code}` : "a NaN that holds no code";
      expect([0, 1, 2].map((step) => said(code, step))).toEqual([
        `the exception with code ${code} was raised by lt`,
        `${narrowed} was raised by unwrap`,
        `${narrowed} was raised by sqrt`,
      ]);
    }
    expect([3, 4, 5, 6].map((step) => said(3, step))).toEqual([
      "a NaN that holds no code was raised by unwrap",
      "DivisionByZero in div, with 3 and 0",
      "DivisionByZero in log, with 0",
      "Overflow in exp, with 1000",
    ]);
  },
);

const BUILDS = {
  c: (cwd) =>
    output(
      "clang",
      [
        ...BARE,
        "-O2",
        `-I${SNAN}/c`,
        '-DSNAN_IMPORT_MODULE="./imports.js"',
        "physics.c",
        "-o",
        "physics.wasm",
      ],
      { cwd },
    ),
  rust(cwd) {
    writeFiles(cwd, { ".cargo/config.toml": DOCUMENTED[".cargo/config.toml"] });
    output(CARGO, ["build", "--release", "--target", "wasm32-unknown-unknown"], { cwd, env });
    cpSync(join(cwd, "target/wasm32-unknown-unknown/release/physics.wasm"), join(cwd, "physics.wasm"));
  },
};
const DOCUMENTED = Object.fromEntries(
  blocksOf(readFileSync(join(SNAN, "docs/wasm-modules.md"), "utf8")).map(({ name, code }) => [name, code]),
);

test.each(Object.keys(BUILDS))("the %s example links as an ES module", (language) => {
  const cwd = writeFiles(example(language), {
    "imports.js": DOCUMENTED["imports.js"],
    "main.js": `import { beta, density, momentum } from "./physics.wasm";
      import { TooFast } from "./imports.js";
      for (const call of [() => momentum(1, 4e8), () => beta(5e8), () => density(1, 0), () => density(6, 2)])
        try { console.log(call()); } catch (error) { console.log(error instanceof TooFast, error.details.speed ?? error.name); }`,
  });
  BUILDS[language](cwd);
  for (const [node, ...flags] of [[process.execPath, "--experimental-wasm-modules"], [engineBinary("node")]])
    expect(output(node, [...flags, "main.js"], { cwd })).toBe(
      "true 400000000\ntrue 500000000\nfalse DivisionByZero\n3\n",
    );
});
