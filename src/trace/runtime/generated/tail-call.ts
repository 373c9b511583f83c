// Calls a built-in for the program with no frame of the tracer's in between. An engine gives generated code
// to the nearest script on the stack: its `import()` resolves from there, and its stack frames name that
// place.
import type { Boundary } from "../../../core/exceptions/stack.js";
import type { Method } from "../intercept.js";

const { bind, call } = Function.prototype;
const { reduce } = Array.prototype;
const NativeProxy = Proxy;

/** The receiver of the one built-in frame that is left, by which a stack can leave it out. */
export const TAIL_CALL = "SnanTailCall";
const TWO_STEPS = { [Symbol.toStringTag]: TAIL_CALL, length: 2, 0: 0, 1: 0 };

export const bound = (method: unknown, self: unknown, ...args: unknown[]): Method =>
  Reflect.apply(bind, method, [self, ...args]);

const withoutFirstArgument = (method: Method): Method => bound(call, method);

/** Gives a function that hands its arguments to `plan`, and once that has returned, calls what it returned. */
export function tailCalling(plan: (args: unknown[], boundary: Boundary) => Method): Method {
  let planned: Method | undefined;
  function makePlan(_target: unknown, _self: unknown, [args]: unknown[][]): void {
    planned = plan(args, makePlan);
  }
  // `reduce` calls this twice: first with the arguments, and then for the result.
  const step = new NativeProxy(call, {
    get apply(): Method {
      const next = planned ?? (makePlan as Method);
      planned = undefined;
      return next;
    },
  });
  const apply = withoutFirstArgument(withoutFirstArgument(bound(reduce, TWO_STEPS, step)));
  return new NativeProxy<Method>(call as Method, { apply });
}
