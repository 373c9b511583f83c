// Reaches the files that Node 20 and 22 compile without passing their source to any hook.
import fs from "node:fs";
import { intercept, observe } from "../../../trace/runtime/intercept.js";
import { rememberRewritten } from "../unseen/rewritten-texts.js";
import { fileOf, transformLoaded } from "./load-result.js";
import type { Loader } from "./loader.js";
import { hasBytes } from "./wasm-paths.js";

/** The format as which Node is about to compile what it decodes, if it is. */
function formatBeingTranslated(): string | undefined {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Object.assign(Error, { prepareStackTrace: (_: Error, sites: unknown) => sites, stackTraceLimit: 6 });
  try {
    const callers = (new Error().stack as unknown as NodeJS.CallSite[])
      .filter((site) => site.getFileName() === "node:internal/modules/esm/translators")
      .map((site) => site.getFunctionName());
    if (callers.includes("moduleStrategy")) return "module";
    // After `requireCommonJS`, the file reaches `_compile`.
    return callers.includes("createCJSModuleWrap") && !callers.includes("requireCommonJS")
      ? "commonjs"
      : undefined;
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

/**
 * No hook sees what a `require`d ES module imports, nor what a loader's CommonJS requires.
 * Node opens each such file by URL, and decodes it at once.
 */
export function watchSources(loader: Loader, formats: readonly string[]): void {
  let opened: URL | undefined;
  observe(fs, ["openSync"], (_self, [file]) => {
    if (file instanceof URL && file.protocol === "file:") opened = file;
  });
  intercept(TextDecoder.prototype, "decode", (decode, self, args) => {
    const source = Reflect.apply(decode, self, args) as string;
    const url = opened?.href;
    opened = undefined;
    loader.catchUp();
    const format = url && formatBeingTranslated();
    // The program may have opened that file itself, before a source came from the loader's thread.
    if (!url || !format || !formats.includes(format) || !hasBytes(fileOf(url), args[0] as Uint8Array))
      return source;
    // Its importer is unknown, so it may be the program's even if a tool has asked for the package.
    const code = transformLoaded(loader.transform, url, { format, source })?.source;
    if (code) rememberRewritten(fileOf(url), { code });
    return code ?? source;
  });
}
