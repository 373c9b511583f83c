// The hooks for a Node without `registerHooks`: the main thread's side of loader-thread.ts.
import Module from "node:module";
import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { intercept } from "../../trace/runtime/intercept.js";
import type { LoaderData, LoaderMessage } from "./loader-thread.js";
import { type Loading, mapStacks } from "./loading/loading.js";
import { rememberRewritten, rewrittenTexts } from "./loading/rewritten.js";
import { watchSources } from "./loading/unhooked.js";
import { rememberWasmPath, wasmPaths } from "./loading/wasm-paths.js";

function hear(loading: Loading, message: LoaderMessage): void {
  if (message.type === "marker") mapStacks();
  if (message.type === "wasm") rememberWasmPath(message.file);
  if (message.type === "skipped") loading.dependencies.skips(message.file);
  if (message.type === "rewritten") rememberRewritten(message.file, { code: message.code });
  if (message.type === "resolved")
    loading.dependencies.resolved(message.specifier, message.importer, message.file);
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
  watchSources(loading, ["module", "commonjs"]);
}
