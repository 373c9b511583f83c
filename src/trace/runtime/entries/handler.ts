// Declares the type of the functions that answer rewritten code when it calls the runtime.
import type { Boundary } from "../../../core/exceptions/stack.js";

/** Serves one entry of a file's table. The boundary is the function through which the rewritten code called. */
export type Handler = (values: unknown[], boundary: Boundary) => unknown;

/** What an entry's locations point into, and the name of the function around it. */
export interface Files {
  readonly names: readonly string[];
  readonly enclosing: string;
}

/** For an entry that the code calls until it is told that there is no need. */
export function setDone(boundary: Boundary, index: number): void {
  Reflect.set(boundary, index, true);
}
