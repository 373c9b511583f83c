// The hooks for a Node without `registerHooks`: the main thread's side of loader-thread.ts.
import fs from "node:fs";
import Module from "node:module";
import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { intercept } from "../../trace/runtime/observers.js";
import { fileOf, transformLoaded } from "./loaded.js";
import type { LoaderData, LoaderMessage } from "./loader-thread.js";
import { type Loading, mapStacks } from "./loading.js";
import { rememberRewritten, rewrittenTexts } from "./rewritten.js";
import { hasBytes, rememberWasmPath, wasmPaths } from "./wasm-paths.js";

function hear(loading: Loading, message: LoaderMessage): void {
  if (message.type === "marker") mapStacks();
  if (message.type === "wasm") rememberWasmPath(message.file);
  if (message.type === "skipped") loading.dependencies.skips(message.file);
  if (message.type === "rewritten") rememberRewritten(message.file, { code: message.code });
  if (message.type === "resolved")
    loading.dependencies.resolved(message.specifier, message.importer, message.file);
}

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
function watchSources(loading: Loading): void {
  let opened: URL | undefined;
  intercept(fs, "openSync", (open, self, args) => {
    if (args[0] instanceof URL && args[0].protocol === "file:") opened = args[0];
    return Reflect.apply(open, self, args);
  });
  intercept(TextDecoder.prototype, "decode", (decode, self, args) => {
    const source = Reflect.apply(decode, self, args) as string;
    const url = opened?.href;
    opened = undefined;
    loading.catchUp();
    const format = url && formatBeingTranslated();
    // The program may have opened that file itself, before a source came from the loader's thread.
    if (!url || !format || !hasBytes(fileOf(url), args[0] as Uint8Array)) return source;
    // Its importer is unknown, so it may be the program's even if a tool has asked for the package.
    const code = transformLoaded(loading.transform, url, { format, source })?.source;
    if (code) rememberRewritten(fileOf(url), { code });
    return code ?? source;
  });
}

export function hookThroughThread(loading: Loading): void {
  const { register } = Module;
  const ports: MessagePort[] = [];
  loading.catchUp = () => {
    for (const port of ports)
      for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
        hear(loading, next.message);
  };
  loading.moveOutermost = () => {
    const { port1, port2 } = new MessageChannel();
    const data: LoaderData = { settings: loading.settings, port: port2 };
    register(`./loader-thread.js?${ports.push(port1)}`, import.meta.url, { data, transferList: [port2] });
  };
  rewrittenTexts.lookUp = (file) => {
    loading.catchUp();
    return rewrittenTexts.byFile.get(file)?.code;
  };
  wasmPaths.catchUp = loading.catchUp;
  loading.moveOutermost();
  intercept(Module, "register", (method, self, args) => {
    const result = Reflect.apply(method, self, args);
    loading.moveOutermost();
    return result;
  });
  watchSources(loading);
}
