import threads, { type WorkerOptions } from "node:worker_threads";
import { withPreload } from "./preload.js";

/** A worker inherits the preload, unless it is given flags of its own. */
export function traceWorkersWithOwnFlags(): void {
  threads.Worker = new Proxy(threads.Worker, {
    construct(Worker, [file, options]: [string, WorkerOptions?], newTarget) {
      const execArgv = Array.isArray(options?.execArgv) ? withPreload(options.execArgv) : undefined;
      return Reflect.construct(Worker, [file, execArgv ? { ...options, execArgv } : options], newTarget);
    },
  });
}
