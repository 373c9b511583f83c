import { readFileSync } from "node:fs";
import { join } from "node:path";
import asc from "assemblyscript/asc";
import { root } from "./bundle.js";

/** Compiles AssemblyScript source, in which `snan/assembly` is this checkout. */
export async function compileAssembly(source, flags = ["-O3", "--runtime", "stub"], transforms = []) {
  const written = {};
  const { error, stderr } = await asc.main(["user.ts", "-o", "user.wasm", "--use", "abort=", ...flags], {
    transforms,
    readFile(name) {
      if (name === "user.ts") return source;
      const inPackage = name.match(/node_modules\/snan\/(.*)/)?.[1];
      try {
        return inPackage ? readFileSync(join(root, inPackage), "utf8") : null;
      } catch {
        return null;
      }
    },
    writeFile: (name, contents) => Object.assign(written, { [name]: contents }),
  });
  if (error) throw new Error(stderr.toString());
  return { bytes: written["user.wasm"], sourceMap: written["user.wasm.map"], messages: stderr.toString() };
}

export function instantiate(bytes, imports) {
  return new WebAssembly.Instance(new WebAssembly.Module(bytes), imports).exports;
}
