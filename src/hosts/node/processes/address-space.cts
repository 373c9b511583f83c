// V8 reserves about 10 GB of addresses for each WebAssembly memory, which `ulimit -v` may not allow. With this
// flag it checks bounds in code, and reserves only what is used.
import childProcess = require("node:child_process");
import fs = require("node:fs");

/** The underscores tell snan's flag from the user's. */
const FLAG = "--disable_wasm_trap_handler";

const { spawnSync } = childProcess;
const { readFileSync } = fs;
let isLimited: boolean | undefined;

/** Linux alone enforces the limit. */
function readIsLimited(): boolean {
  try {
    return /^Max address space +\d/m.test(readFileSync("/proc/self/limits", "utf8"));
  } catch {
    return false;
  }
}

/** What the Node at this path needs. An old one would refuse to start with the flag. */
function flagsFor(node: string, env?: NodeJS.ProcessEnv): string[] {
  isLimited ??= readIsLimited();
  if (!isLimited) return [];
  const isKnown =
    node === process.execPath
      ? process.allowedNodeEnvironmentFlags.has(FLAG)
      : spawnSync(node, [FLAG, "--version"], { env, stdio: "ignore" }).status === 0;
  return isKnown ? [FLAG] : [];
}

export = { FLAG, flagsFor };
