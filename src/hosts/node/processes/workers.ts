// Passes a run on to every worker that this thread starts.
import threads, { type WorkerOptions } from "node:worker_threads";
import { noteUntraced } from "../../../trace/runtime/gaps.js";
import { interceptNew } from "../../../trace/runtime/intercept.js";
import { environment, stackSize } from "./commonjs.js";

const DEFAULT_STACK_MB = 4;

function withLargerStack(options: WorkerOptions): WorkerOptions {
  const asked = options.resourceLimits?.stackSizeMb ?? DEFAULT_STACK_MB;
  const resourceLimits = { ...options.resourceLimits, stackSizeMb: asked * stackSize.GROWTH };
  return Object.create(options, { resourceLimits: { value: resourceLimits } });
}

function withPreload(options: WorkerOptions, settingsText: string, isInherited: boolean): WorkerOptions {
  const { env, execArgv } = options;
  const withOption = (name: string, value: unknown): WorkerOptions =>
    Object.create(options, { [name]: { value } });
  const withVariables = (given: object): WorkerOptions =>
    withOption("env", environment.tracedEnvironment({ ...given }, settingsText));
  const withFlags = (given: string[]): WorkerOptions =>
    withOption("execArgv", [environment.PRELOAD_FLAG, ...given]);
  if (env && typeof env === "object") return withVariables(env);
  if (Array.isArray(execArgv)) return withFlags(execArgv);
  if (isInherited) return options;
  return env ? withFlags(process.execArgv) : withVariables(process.env);
}

/** Owns up to each worker that is not among `traced`, as when the program took `Worker` before the tracer came. */
function noteOtherWorkers(traced: WeakSet<object>): void {
  process.on("worker", (worker) => {
    // Node's own thread for module hooks is announced too.
    if (!traced.has(worker) && worker.constructor.name !== "InternalWorker")
      noteUntraced("A worker", "the tracer could not be passed on to it; use snan run");
  });
}

/** A worker inherits the preload, if this thread had it and the worker has no flags or variables of its own. */
export function traceWorkers(settingsText: string): void {
  const isInherited = environment.isPreloaded();
  const traced = new WeakSet<object>();
  if (!isInherited) noteOtherWorkers(traced);
  interceptNew(threads, "Worker", (construct, [file, given = {}]) => {
    if (typeof given !== "object" || given === null) return construct(file, given);
    const options = withLargerStack(given);
    try {
      const worker = construct(file, withPreload(options, settingsText, isInherited));
      traced.add(worker);
      return worker;
    } catch (error) {
      // Some flags that a worker may inherit cannot be given to it.
      if ((error as NodeJS.ErrnoException).code !== "ERR_WORKER_INVALID_EXEC_ARGV") throw error;
      return construct(file, options);
    }
  });
}
