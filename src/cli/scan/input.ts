// Opens a file or a pipe, and shows on a terminal how far it has been read.
import { closeSync, fstatSync, openSync, type Stats, statSync, writeSync } from "node:fs";
import { isatty } from "node:tty";
import { UsageError } from "../usage.js";
import { type Pull, pullPipe, pullRange, Source } from "./source.js";

const PROGRESS_MILLISECONDS = 100;

export interface Input {
  readonly source: Source;
  clearProgress(): void;
  close(): void;
}

export function assertFileOrPipe(file: string): Stats {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) throw new UsageError("there is no such file");
  if (stats.isDirectory()) throw new UsageError("it is a folder");
  if (!stats.isFile() && !stats.isFIFO()) throw new UsageError("it is not a regular file or a pipe");
  return stats;
}

export function openInput(file: string): Input {
  const isStandard = file === "-" || file === "/dev/stdin";
  if (isStandard && isatty(0)) throw new UsageError("standard input is a terminal; pipe a file into it");
  const isFile = !isStandard && assertFileOrPipe(file).isFile();
  const descriptor = isStandard ? 0 : openSync(file, "r");
  const size = isFile ? fstatSync(descriptor).size : undefined;
  const pull = size === undefined ? pullPipe(descriptor) : pullRange(descriptor, 0, size);

  let [last, done, shown] = [performance.now(), 0, ""];
  const pullWithProgress: Pull = async (into) => {
    const count = await pull(into);
    done += count;
    if (performance.now() - last >= PROGRESS_MILLISECONDS) {
      last = performance.now();
      shown = `scanning: ${size ? `${Math.floor((100 * done) / size)}%` : `${Math.floor(done / 1e6)} MB`}`;
      writeSync(2, `\r${shown}`);
    }
    return count;
  };
  return {
    source: new Source(isatty(2) ? pullWithProgress : pull, size, isFile ? descriptor : undefined),
    clearProgress() {
      if (shown) writeSync(2, `\r${" ".repeat(shown.length)}\r`);
      shown = "";
    },
    close() {
      if (!isStandard) closeSync(descriptor);
    },
  };
}
