// `deno run --preload npm:snan/operators`: compiles the markers as code loads.
import { readFileSync } from "node:fs";
import Module from "node:module";
import { fileOf } from "../node/loading/load-result.js";
import type { RegisterHooks } from "../node/loading/sync-hooks.js";
import { warn } from "../shared/stderr.js";
import { compileFile } from "./compile-file.js";

/** Once there is a hook, Deno removes the types even from a file that is imported as text, and keeps one source a URL. */
const AS_TEXT = "#snan-text";

const hooks: Parameters<RegisterHooks>[0] = {
  resolve(specifier, context, nextResolve) {
    const resolved = nextResolve(specifier, context);
    const isText =
      context.importAttributes?.type === "text" && /^file:.*\.([cm]?ts|[jt]sx)$/.test(resolved.url);
    return isText ? { ...resolved, url: resolved.url + AS_TEXT } : resolved;
  },
  load(url, context, nextLoad) {
    const loaded = nextLoad(url, context);
    if (url.endsWith(AS_TEXT)) return { ...loaded, source: readFileSync(fileOf(url), "utf8") };
    const { source } = loaded;
    if (context.importAttributes?.type || !source || url.endsWith(".json")) return loaded;
    const code = compileFile(
      typeof source === "string" ? source : new TextDecoder().decode(source),
      fileOf(url),
      loaded.format !== "commonjs",
    );
    return code === undefined ? loaded : { ...loaded, source: code };
  },
};

const { registerHooks } = Module as { registerHooks?: RegisterHooks };
if (registerHooks) registerHooks(hooks);
else
  warn(
    "no marker is compiled on a Deno without module.registerHooks. Upgrade it, or run `snan compile` on the built files",
  );
