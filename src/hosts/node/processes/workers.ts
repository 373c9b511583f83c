import threads, { type WorkerOptions } from "node:worker_threads";
import { environment, stackSize } from "./commonjs.js";

const DEFAULT_STACK_MB = 4;

function withLargerStack(options: WorkerOptions): WorkerOptions {
  const asked = options.resourceLimits?.stackSizeMb ?? DEFAULT_STACK_MB;
  const resourceLimits = { ...options.resourceLimits, stackSizeMb: asked * stackSize.GROWTH };
  return Object.create(options, { resourceLimits: { value: resourceLimits } });
}

/** A worker inherits the preload, unless it has flags or variables of its own. */
export function traceWorkers(settingsText: string): void {
  threads.Worker = new Proxy(threads.Worker, {
    construct(Worker, [file, given = {}]: [string, WorkerOptions?], newTarget) {
      const start = (options: unknown): object => Reflect.construct(Worker, [file, options], newTarget);
      if (typeof given !== "object" || given === null) return start(given);
      const options = withLargerStack(given);
      if (given.env && typeof given.env === "object") {
        const value = environment.tracedEnvironment({ ...given.env }, settingsText);
        return start(Object.defineProperty(options, "env", { value }));
      }
      if (!Array.isArray(given.execArgv)) return start(options);
      const value = [environment.PRELOAD_FLAG, ...given.execArgv];
      return start(Object.defineProperty(options, "execArgv", { value }));
    },
  });
}
