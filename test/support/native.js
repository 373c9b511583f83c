// Compiles C and Rust against the header and the crate in `library`: the checkout, or an install of it.
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "./bundle.js";
import { output, writeFiles } from "./process.js";

// Debian's rustc has the wasm targets, which one from rustup may lack.
export const RUSTC = process.env.RUSTC ?? (existsSync("/usr/bin/rustc") ? "/usr/bin/rustc" : "rustc");
export const CARGO = process.env.CARGO ?? (existsSync("/usr/bin/cargo") ? "/usr/bin/cargo" : "cargo");
export const BARE = ["--target=wasm32", "-nostdlib", "-Wl,--no-entry"];
export const WASI = ["--target=wasm32-wasi", "-mexec-model=reactor"];

/** After linking, clang runs the first wasm-opt that it finds, which strips names and lines. This one does nothing. */
export const KEEP_NAMES = `-B${join(root, "test/support/no-wasm-opt")}`;

function compile(command, args, files) {
  const cwd = writeFiles(mkdtempSync(join(tmpdir(), "snan-native-")), files);
  try {
    output(command, [...args, ...Object.keys(files), "-o", "out.wasm"], {
      cwd,
    });
    return readFileSync(join(cwd, "out.wasm"));
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

export function compileC(files, flags, library = root) {
  return compile(
    "clang",
    [KEEP_NAMES, "-Wall", "-Wextra", "-Werror", "-I", join(library, "c"), ...flags],
    files,
  );
}

export function compileRust(source, flags, library = root) {
  const target = flags.includes("--target") ? [] : ["--target", "wasm32-unknown-unknown"];
  return compile(RUSTC, ["--edition=2021", "--crate-type=cdylib", "-Dwarnings", ...target, ...flags], {
    "user.rs": `${source}\n#[path = ${JSON.stringify(join(library, "rust/src/snan.rs"))}] mod snan;`,
  });
}

/** Every call answers "bad file descriptor", which ends libc's search for open folders. */
export const NO_WASI = new Proxy({}, { get: () => () => 8 });

export const snakeCase = (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
