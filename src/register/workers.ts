import threads, { type WorkerOptions } from "node:worker_threads";

/** A worker inherits `--import`, unless it is given flags of its own. */
export function traceWorkersWithOwnFlags(preload: string): void {
  threads.Worker = new Proxy(threads.Worker, {
    construct(Worker, [file, options]: [string, WorkerOptions?], newTarget) {
      const execArgv = Array.isArray(options?.execArgv)
        ? [...options.execArgv, "--import", preload]
        : undefined;
      return Reflect.construct(Worker, [file, execArgv ? { ...options, execArgv } : options], newTarget);
    },
  });
}
