// The asynchronous module hooks, for Node versions without `registerHooks`.
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import type { MessagePort } from "node:worker_threads";
import { threadWide } from "../../../core/thread-wide.js";
import { host } from "../../../trace/runtime/host.js";
import { packageOf, ToolDependencies } from "../../shared/tools.js";
import type { Settings } from "../processes/settings.js";
import { Journal } from "../reporting/journal.js";
import { loadsNodeTest, showsTestRun } from "../test-runs/files.js";
import { AS_COMMONJS, fileOf, isUnknownExtension, transformLoaded } from "./load-result.js";
import { createRawTransform, type News, type RawTransform } from "./transform.js";

export interface LoaderData {
  readonly settings: Settings | undefined;
  readonly port: MessagePort;
}

/** What the main thread is told. */
export type LoaderMessage =
  | { readonly type: "rewritten"; readonly file: string; readonly bytes: Uint8Array }
  | {
      readonly type: "resolved";
      readonly specifier: string;
      readonly importer: string;
      readonly file: string;
    }
  | { readonly type: "wasm" | "skipped"; readonly file: string }
  | ({ readonly type: "news" } & News)
  | { readonly type: "tests" | "node:test" };

/** This module is registered anew, under another URL, after each of the program's loaders. The last one acts. */
const shared = threadWide("loader thread", () => ({
  outermost: "",
  // The main thread hears all that this does, and notes the gaps.
  dependencies: new ToolDependencies(() => undefined),
}));
const isOutermost = (): boolean => shared.outermost === import.meta.url;

let transform: RawTransform;
let tell: (message: LoaderMessage) => void;
let isTracing = false;
let entry: string | undefined;

export const initialize: InitializeHook<LoaderData> = ({ settings, port }) => {
  shared.outermost = import.meta.url;
  isTracing = settings !== undefined;
  if (settings) host.listener ??= new Journal(settings.journal);
  tell = (message) => port.postMessage(message);
  const rewrite = createRawTransform(settings, (news) => tell({ type: "news", ...news }));
  transform = (code, file, format) => {
    if (settings && showsTestRun(file, settings.root)) tell({ type: "tests" });
    if (settings && loadsNodeTest(file, code)) tell({ type: "node:test" });
    return rewrite(code, file, format);
  };
};

export const resolve: ResolveHook = async (specifier, context, nextResolve) => {
  const importer = context.parentURL;
  const resolved = await nextResolve(specifier, context);
  if (importer === undefined) entry = resolved.url;
  if (isOutermost() && isTracing && importer && packageOf(resolved.url) !== packageOf(importer)) {
    const edge = { specifier, importer: fileOf(importer), file: fileOf(resolved.url) };
    shared.dependencies.resolved(specifier, edge.importer, edge.file);
    tell({ type: "resolved", ...edge });
  }
  return resolved;
};

const loadEntry: LoadHook = async (url, context, nextLoad) => {
  try {
    return await nextLoad(url, context);
  } catch (error) {
    if (!isUnknownExtension(error)) throw error;
    return AS_COMMONJS;
  }
};

export const load: LoadHook = async (url, context, nextLoad) => {
  const loaded = await (url === entry ? loadEntry(url, context, nextLoad) : nextLoad(url, context));
  if (!isOutermost()) return loaded;
  const file = fileOf(url);
  if (loaded.format === "wasm") tell({ type: "wasm", file });
  if (loaded.source && shared.dependencies.skips(file)) {
    tell({ type: "skipped", file });
    return loaded;
  }
  // CommonJS has no source here, and is left to `Module.prototype._compile`, unless another loader supplied one.
  const rewritten = transformLoaded(transform, url, loaded);
  if (!rewritten) return loaded;
  // As bytes, since the main thread reads its messages when it decodes a source. They also cross more quickly.
  const { source } = rewritten;
  // Node takes their whole buffer away, so it must not be the pool that small buffers share.
  const isOwn = typeof source !== "string" && source.length >= Buffer.poolSize;
  const bytes = isOwn ? source : new TextEncoder().encode(source.toString());
  tell({ type: "rewritten", file, bytes });
  return { ...loaded, source: bytes };
};
