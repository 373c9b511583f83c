// Runs a task as a thread exits, after the program's own handlers.
import { intercept, observe } from "../../trace/runtime/intercept.js";

export function afterExitHandlers(task: (code: unknown) => void): void {
  let isDone = false;
  function finish(code: unknown): void {
    if (isDone) return;
    isDone = true;
    task(code);
  }
  intercept(process, "emit", (emit, self, args) => {
    if (args[0] !== "exit") return Reflect.apply(emit, self, args);
    try {
      return Reflect.apply(emit, self, args);
    } finally {
      finish(args[1]);
    }
  });
  // A handler that calls `process.exit` never returns.
  observe(process, ["reallyExit"], (_self, [code]) => finish(code));
}
