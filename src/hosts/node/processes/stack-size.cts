// Traced frames are larger, so a traced thread gets a larger stack.
import childProcess = require("node:child_process");
import fs = require("node:fs");

const GROWTH = 4;
const V8_DEFAULT_KB = 984;
/** The rest is for arguments, the environment and native code: past the system's limit lies a segfault. */
const USABLE_SHARE = 0.6;
/** The leading zero tells the tracer's flag from the user's. */
const OWN_PREFIX = "--stack-size=0";

const { spawnSync } = childProcess;
const { readFileSync } = fs;
let systemLimit: number | undefined;

/** In KB, and 0 where it is not known. */
function readSystemLimit(): number {
  try {
    const isLinux = process.platform === "linux";
    const text = isLinux
      ? readFileSync("/proc/self/limits", "utf8").match(/^Max stack size +(\w+)/m)?.[1]
      : spawnSync("/bin/sh", ["-c", "ulimit -s"], { encoding: "utf8" }).stdout.trim();
    return text === "unlimited" ? Infinity : Number(text) / (isLinux ? 1024 : 1) || 0;
  } catch {
    return 0;
  }
}

/** Node's arguments, of which the first `flagCount` are its flags, with a larger stack where that is safe. */
function withLargerStack(args: readonly string[], flagCount: number): string[] {
  systemLimit ??= readSystemLimit();
  const at = args.slice(0, flagCount).findLastIndex((flag) => /^--stack[-_]size\b/.test(flag));
  const asked = at < 0 ? V8_DEFAULT_KB : Number(args[at].split("=")[1]);
  const size = Math.floor(Math.min(asked * GROWTH, systemLimit * USABLE_SHARE));
  return size > asked ? [...args.slice(0, at + 1), OWN_PREFIX + size, ...args.slice(at + 1)] : [...args];
}

const isOwnStackFlag = (flag: string): boolean => flag.startsWith(OWN_PREFIX) && flag !== OWN_PREFIX;

export = { GROWTH, isOwnStackFlag, withLargerStack };
