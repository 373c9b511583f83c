/** A WebAssembly frame on V8 and SpiderMonkey, on Safari, and on Bun. */
const WASM_FRAME = /wasm-function\[\d+\](:0x[\da-f]+\)?| \(native\))?$|@\[wasm code\]$|^ +at unknown$/;
const SPIDERMONKEY_FRAME_LIMIT = 128;

/** Every frame of the current stack in the engine's own format, or none where some may be missing. */
function wholeStack(): string[] {
  const settings = { stackTraceLimit: Infinity, prepareStackTrace: undefined };
  const present = Object.entries(settings).filter(([name]) => name in Error);
  const before = present.map(([name]) => [name, Reflect.get(Error, name)] as const);
  try {
    if (!present.every(([name, value]) => Reflect.set(Error, name, value))) return [];
    const error = new Error();
    const frames = String(error.stack).trimEnd().split("\n");
    return "columnNumber" in error && frames.length >= SPIDERMONKEY_FRAME_LIMIT ? [] : frames;
  } finally {
    for (const [name, value] of before) Reflect.set(Error, name, value);
  }
}

/**
 * 1 where a throw from the calling import ends every WebAssembly call in progress, so that the module may take
 * back its stack. A second run of WebAssembly frames may outlive the throw, and a doubt also gives 0.
 */
export function outermost(): number {
  const isWasm = wholeStack().map((frame) => WASM_FRAME.test(frame));
  return Number(isWasm.filter((wasm, i) => wasm && !isWasm[i - 1]).length === 1);
}
