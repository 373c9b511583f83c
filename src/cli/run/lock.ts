// Lets one run at a time change a file, so that shards which end together lose none of each other's entries.
import { mkdirSync, rmSync, statSync } from "node:fs";

const RETRY_MILLISECONDS = 20;
/** A lock this old was left by a run that was killed. */
const STALE_MILLISECONDS = 30_000;

function tryToTake(lock: string): boolean {
  try {
    mkdirSync(lock);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    const taken = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Math.abs(Date.now() - taken) > STALE_MILLISECONDS) rmSync(lock, { recursive: true, force: true });
    return false;
  }
}

export function whileLocked(file: string, action: () => void): void {
  const lock = `${file}.lock`;
  while (!tryToTake(lock)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
  try {
    action();
  } finally {
    rmSync(lock, { recursive: true, force: true });
  }
}
