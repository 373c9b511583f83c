// Declares the type of the functions that answer rewritten code when it calls the runtime.
import type { Boundary } from "../../../core/exceptions/stack.js";

/** Serves one entry of a file's table. The boundary is the function through which the rewritten code called. */
export type Handler = (values: unknown[], boundary: Boundary) => unknown;

/** The files that a table's locations point into. */
export type Files = readonly string[];
