/** A function whose callers are the user's code. It must be a `function`, not an arrow or a method. */
export type Boundary = (...args: never[]) => unknown;

/** A captured stack. V8 formats it on first read, and until then keeps each frame's `this` and closure alive. */
export interface Trace {
  readonly stack?: string;
}

function captureEagerly(boundary: Boundary): Trace {
  // WebKit leaves a new error's own stack in place.
  const trace = typeof Error.captureStackTrace === "function" ? {} : new Error();
  Error.captureStackTrace?.(trace, boundary);
  return trace;
}

/** V8 starts the stack below `new.target`, and unlike `captureStackTrace` on Node 20, formats nothing yet. */
function captureLazily(boundary: Boundary): Trace {
  return Reflect.construct(Error, [], boundary);
}

function chooseCapture(): (boundary: Boundary) => Trace {
  const lazy = framesOf(captureLazily(chooseCapture));
  return lazy && lazy === framesOf(captureEagerly(chooseCapture)) ? captureLazily : captureEagerly;
}

let capture: ((boundary: Boundary) => Trace) | undefined;

/** The stack from the caller of `boundary` outwards. */
export function captureTrace(boundary: Boundary): Trace {
  capture ??= chooseCapture();
  return capture(boundary);
}

/** Whether stacks are captured in V8's way. */
export function isV8(): boolean {
  capture ??= chooseCapture();
  return capture === captureLazily;
}

const HEADER = /^(?! +at )[^@\n]*(\n|$)/;
const OWN_WASM_FRAMES = /^(.*~lib\/snan\/.*\n)+/;

/** The frames, one a line, without the header that some engines put first. */
export function framesOf(trace: Trace | undefined): string | undefined {
  const stack = trace?.stack;
  return typeof stack === "string"
    ? stack.replace(HEADER, "").replace(OWN_WASM_FRAMES, "").trimEnd()
    : undefined;
}
