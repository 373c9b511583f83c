/** A function whose callers are the user's code. It must be a `function`, not an arrow or a method. */
export type Boundary = (...args: never[]) => unknown;

/** A captured stack. V8 formats it on first read. */
export interface Trace {
  readonly stack?: string;
}

const V8_DEFAULT_FRAMES = 10;
const SHORT_FRAMES = 5;

function captureEagerly(boundary: Boundary): Trace {
  const trace = new Error();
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

/** The same in less memory. A limit that the user has set is honoured. */
export function captureShortTrace(boundary: Boundary): Trace {
  if (Error.stackTraceLimit !== V8_DEFAULT_FRAMES || Object.isFrozen(Error)) return captureTrace(boundary);
  Error.stackTraceLimit = SHORT_FRAMES;
  try {
    return captureTrace(boundary);
  } finally {
    Error.stackTraceLimit = V8_DEFAULT_FRAMES;
  }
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
