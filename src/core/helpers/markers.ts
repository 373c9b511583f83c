// The markers, which throw unless they were compiled. Code that cannot import the runtime, and all code that
// release 0.2.0 compiled, reaches its slow paths through them, so their members may gain features but never change.
import type { Boundary } from "../exceptions/stack.js";
import { exceptionIn, isDeferred, warn } from "../runtime/raise.js";
import { compileAdvice } from "./advice.js";

function raise(
  operation: string | undefined,
  value: unknown,
  array?: unknown,
  index?: unknown,
  boundary: Boundary = raise,
): never {
  throw exceptionIn(value, { boundary, operation }, array, index);
}

export const usesRuntime: object = { raise, warn, isDeferred };

/** Adds a marker to a namespace, where code that lists the helpers will not see it. */
export function withMarker<Marked>(namespace: object, owner: string, name: string, runtime?: object): Marked {
  function marker(): never {
    const error = new Error(`${owner}.${name}() has not been compiled. ${compileAdvice()}`);
    Error.captureStackTrace?.(error, marker);
    throw error;
  }
  return Object.defineProperty(namespace, name, { value: Object.assign(marker, runtime) }) as Marked;
}

export interface Markable<Options extends unknown[] = []> {
  /**
   * As the first statement of a block, function or module, makes its plain operators act as these helpers do.
   * It must be compiled, and throws otherwise.
   */
  readonly operators: (...options: Options) => void;
}
