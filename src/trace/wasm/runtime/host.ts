// Declares what the WebAssembly tracer needs from its platform, and finds the file that called the tracer.
import type { TraceMap } from "@jridgewell/trace-mapping";
import { spotOfFrame } from "../../model/frames.js";
import { isSnanFile } from "../../model/owners.js";
import { framesIn } from "../../runtime/sites/stacks.js";
import type { Store } from "../rewrite/stored.js";

/** The `WebAssembly` object of some realm. */
export type Api = typeof WebAssembly;

/** What the platform can tell of a module. */
export interface Host {
  isTraced(file: string): boolean;
  /** The file that these very bytes were read from. */
  fileOf(bytes: Uint8Array): string | undefined;
  loadSourceMap(reference: string, file: string): TraceMap | undefined;
  noteUntraced(subject: string, reason: string): void;
  readonly store?: Store;
  beforeCompiling?(): void;
}

/** The first file on the stack that is not part of the tracer. */
export function callerFile(): string | undefined {
  const files = framesIn(new Error()).map((frame) => spotOfFrame(frame)?.file.replace(/\?.*/, ""));
  return files.find((file) => file && !isSnanFile(file));
}
