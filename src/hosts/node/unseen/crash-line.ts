// Node shows the line of an uncaught error, but is told to leave out an edited one. This shows it as it was written.
import { types } from "node:util";
import { isMainThread } from "node:worker_threads";
import { printable } from "../../../terminal/text.js";
import { parseStack, spotOfFrame } from "../../../trace/model/frames.js";
import { writeToStderr } from "../../shared/stderr.js";
import { linesOnDisk } from "./disk.js";
import { isLineHidden } from "./stacks.js";

const MAX_WIDTH = 1000;

function show(error: unknown, origin: string): void {
  const isHandled =
    process.listenerCount("uncaughtException") > 0 || process.hasUncaughtExceptionCaptureCallback();
  if (isHandled || !types.isNativeError(error) || !isLineHidden(error)) return;
  // The stack has been through any source map. Where its top is in Node, there is no file, and Node shows its own line.
  const stack = String(error.stack);
  const { file, line, column } = parseStack(stack.slice(stack.search(/^ +at /m))).find(spotOfFrame) ?? {};
  const text = linesOnDisk(file ?? "")?.[Number(line) - 1];
  if (!file || text === undefined || text.length > MAX_WIDTH) return;
  const before = text.slice(0, Number(column) - 1);
  const indent = origin === "uncaughtException" ? before.replace(/throw\s+$/, "") : before;
  writeToStderr(
    `${printable(file)}:${line}\n${printable(text)}\n${" ".repeat(printable(indent).length)}^\n\n`,
  );
}

export function showCrashLines(): void {
  if (isMainThread) process.on("uncaughtExceptionMonitor", show);
}
