// Compiles C and Rust against the header and the crate in `library`: the checkout, or an install of it.
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { root } from "./bundle.js";
import { output, writeFiles } from "./process.js";

// Debian's rustc has the wasm targets, which one from rustup may lack.
export const RUSTC = process.env.RUSTC ?? (existsSync("/usr/bin/rustc") ? "/usr/bin/rustc" : "rustc");
export const BARE = ["--target=wasm32", "-nostdlib", "-Wl,--no-entry"];
export const WASI = ["--target=wasm32-wasi", "-mexec-model=reactor"];

// npm puts this checkout's wasm-opt on the PATH, where clang would find it and strip the function names.
export const PATH_WITHOUT_NPM = process.env.PATH.split(delimiter)
  .filter((folder) => !folder.includes("node_modules"))
  .join(delimiter);

function compile(command, args, files) {
  const cwd = writeFiles(mkdtempSync(join(tmpdir(), "snan-native-")), files);
  try {
    output(command, [...args, ...Object.keys(files), "-o", "out.wasm"], {
      cwd,
      env: { ...process.env, PATH: PATH_WITHOUT_NPM },
    });
    return readFileSync(join(cwd, "out.wasm"));
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

export function compileC(files, flags, library = root) {
  return compile("clang", ["-Wall", "-Wextra", "-Werror", "-I", join(library, "c"), ...flags], files);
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
