// Makes a value fit to be stored as a `cause`, where it stays for as long as the registry keeps its failure.
import { isA } from "../engine/describe.js";
import { exceptionOf, isException } from "./inspect.js";
import { sources } from "./resolve.js";

/** Causes may form a cycle. */
const MAX_CHAIN = 16;

/** Reads no getter of the program's. */
const ownValue = (error: Error, key: string): unknown => Object.getOwnPropertyDescriptor(error, key)?.value;

/**
 * An error stays the same object. It gives up its suspects, which are other people's failures, and its callers,
 * which V8 keeps alive until the stack is read.
 */
export function storedCause(given: unknown): unknown {
  const cause = isException(given) ? exceptionOf(given, {}) : given;
  let error = cause;
  for (let depth = 0; depth < MAX_CHAIN && isA(error, Error); depth++) {
    if (sources.has(error)) Reflect.defineProperty(error, "suspects", { value: [], writable: true });
    Reflect.get(error, "stack");
    error = ownValue(error, "cause");
  }
  return cause;
}
