// The hooks for a Node without `registerHooks`: the main thread's side of async-hooks-thread.ts.
import Module from "node:module";
import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { host } from "../../../trace/runtime/host.js";
import { observeResult } from "../../../trace/runtime/intercept.js";
import { HOST_FOLDER } from "../../shared/folder.js";
import { type RewrittenText, rememberRewritten, rewrittenTexts } from "../unseen/rewritten-texts.js";
import type { LoaderData, LoaderMessage } from "./async-hooks-thread.js";
import { hearOfFile, type Loader } from "./loader.js";
import { watchSources } from "./unhooked.js";
import { rememberWasmPath, wasmPaths } from "./wasm-paths.js";

/** Few files' texts are ever asked for. */
function decodedLater({ buffer, byteOffset, length }: Uint8Array): RewrittenText {
  let code: string | undefined;
  return {
    get code(): string {
      code ??= Buffer.from(buffer, byteOffset, length).toString();
      return code;
    },
  };
}

function hear(loader: Loader, message: LoaderMessage): void {
  if (message.type === "news") hearOfFile(message);
  if (message.type === "tests") host.runsTests = true;
  if (message.type === "node:test") loader.tests?.follow();
  if (message.type === "wasm") rememberWasmPath(message.file);
  if (message.type === "skipped") loader.dependencies.skips(message.file);
  if (message.type === "rewritten") rememberRewritten(message.file, decodedLater(message.bytes));
  if (message.type === "resolved")
    loader.dependencies.resolved(message.specifier, message.importer, message.file);
}

export function hookThroughThread(loader: Loader): void {
  const { register } = Module;
  const ports: MessagePort[] = [];
  loader.catchUp = () => {
    for (const port of ports)
      for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
        hear(loader, next.message);
  };
  loader.moveOutermost = () => {
    const { port1, port2 } = new MessageChannel();
    const data: LoaderData = { settings: loader.settings, port: port2 };
    register(`./loading/async-hooks-thread.js?${ports.push(port1)}`, HOST_FOLDER, {
      data,
      transferList: [port2],
    });
  };
  rewrittenTexts.lookUp = (file) => {
    loader.catchUp();
    return rewrittenTexts.byFile.get(file)?.code;
  };
  wasmPaths.catchUp = loader.catchUp;
  loader.moveOutermost();
  observeResult(Module, "register", () => loader.moveOutermost());
  watchSources(loader, ["module", "commonjs"]);
}
