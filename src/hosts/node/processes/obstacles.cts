// What stops a process from being traced. Any Node may load this, so it keeps to old syntax.
// biome-ignore-all lint/style/useNodejsImportProtocol: an old Node lacks the prefix
import fs = require("fs");

const ONLY_NODE = "snan can trace under Node only";
const PERMISSIONS = "Node's permission model shuts the tracer out";
const OPTIONS_REPLACED =
  "it replaces NODE_OPTIONS, by which a run reaches Node; add to the old value instead";
/** Where Yarn's Plug'n'Play unpacks this package. */
const UNPLUGGED = /[\\/]unplugged[\\/]snan-[^\\/]+[\\/]node_modules[\\/]/;
const NO_MEMORY =
  "there is no address space for a WebAssembly memory; under ulimit -v, start Node with --disable-wasm-trap-handler";

function hasWasmMemory(): boolean {
  try {
    return Boolean(new WebAssembly.Memory({ initial: 1 }));
  } catch (_error) {
    return false;
  }
}

function otherRuntime(): string | undefined {
  if ("Deno" in globalThis) return "Deno";
  return "Bun" in globalThis ? "Bun" : undefined;
}

/** Completes "it ran untraced: ...". */
function obstacle(): string | undefined {
  if (otherRuntime()) return ONLY_NODE;
  const [major, minor] = process.versions.node.split(".").map(Number);
  if (major < 20 || (major === 20 && minor < 19)) return `Node ${process.versions.node} is older than 20.19`;
  if ("permission" in process && process.permission) return PERMISSIONS;
  if (typeof WebAssembly === "undefined") return "the tracer needs WebAssembly, which --jitless turns off";
  if (UNPLUGGED.test(__dirname) && !process.versions.pnp)
    return "it was started without Yarn's Plug'n'Play, which the tracer needs to find its own packages";
  const flags = `${process.execArgv.join(" ")} ${process.env.NODE_OPTIONS}`;
  if (/(^|\s)--frozen[-_]intrinsics\b/.test(flags))
    return "the tracer wraps built-ins, which --frozen-intrinsics forbids";
  return hasWasmMemory() ? undefined : NO_MEMORY;
}

function thisProgram(): string {
  return otherRuntime() ? `Code under ${otherRuntime()}` : process.argv[1] || "A Node process";
}

/** Adds a line to a run's journal without the tracer, or failing that, tells the user directly. */
function recordGap(settingsText: string | undefined, subject: string, reason: string): void {
  try {
    const { journal } = JSON.parse(settingsText as string);
    const line = `1 ${JSON.stringify({ type: "gap", subject, reason })}\n`;
    fs.appendFileSync(`${journal}/gaps-${process.pid}`, line);
  } catch (_error) {
    console.error("snan: %s runs untraced: %s.", subject.replace(/[^ -~\u00a0-\uffff]/g, "?"), reason);
  }
}

export = { ONLY_NODE, OPTIONS_REPLACED, PERMISSIONS, obstacle, otherRuntime, recordGap, thisProgram };
