// For a host that formats the program's own stacks: the original offset of a frame in a traced instance.
import { threadWide } from "../../../core/thread-wide.js";

/** Gives "helper" for a function that the tracer added. */
export type OffsetFinder = (functionIndex: number, offset: number) => number | "helper" | undefined;

export const offsetFinders: WeakMap<object, OffsetFinder> = threadWide("wasm offsets", () => new WeakMap());
