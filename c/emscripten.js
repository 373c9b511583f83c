// The imports of snan.h, for `emcc --js-library`. The caller then writes `createModule({ snan: link({ ... }) })`.
if (!WASM_BIGINT) throw new Error("snan needs -sWASM_BIGINT, since a NaN crosses as a 64-bit integer");

// Newer releases have these in their library, and older ones in every module.
const snanStackFunctions = ["$stackSave", "$stackRestore"].filter((name) => name in LibraryManager.library);

// The setting has a new name in newer releases.
const snanHasThreads = typeof PTHREADS === "undefined" ? USE_PTHREADS : PTHREADS;

// Each import is the very function that `link` made, so that an origin starts in the module.
const snanImports = {
  snan_defer_bits: "defer",
  snan_defer32_bits: "defer32",
  snan_host_raise: "raise",
  snan_host_raise32: "raise32",
  snan_host_fail: "fail",
};

for (const [symbol, name] of Object.entries(snanImports)) {
  mergeInto(LibraryManager.library, {
    [symbol]: `=${snanHasThreads ? `ENVIRONMENT_IS_PTHREAD ? snanInThread("${name}") : ` : ""}snanImport("${name}")`,
    [`${symbol}__deps`]: ["$snanImport", ...(snanHasThreads ? ["$snanInThread"] : [])],
  });
}

// biome-ignore-start lint/complexity: emcc copies the text of plain functions, and Closure keeps only quoted names
mergeInto(LibraryManager.library, {
  $snanImport__deps: ["$snanRefuse", "$snanStart"],
  $snanImport: function (name) {
    return Module["snan"] ? Module["snan"][name] : snanRefuse;
  },

  $snanRefuse: function () {
    throw new TypeError(
      'this module needs its kinds of exception: createModule({ snan: link({ ... }) }), with link from "snan/wasm"',
    );
  },

  // The kinds live on the main thread, so another thread has that one defer. The frames there are not the origin's.
  $snanDeferOnMain__proxy: "sync",
  $snanDeferOnMain__sig: "diidd",
  $snanDeferOnMain: function (isNarrow, code, a, b) {
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 0;
    try {
      // A proxied call returns a double, which has room for the 52 bits below the exponent.
      return isNarrow
        ? Module["snan"]["defer32"](code, a, b)
        : Number(BigInt.asUintN(52, Module["snan"]["defer"](code, a, b)));
    } finally {
      Error.stackTraceLimit = limit;
    }
  },

  $snanInThread__deps: ["$snanDeferOnMain"],
  $snanInThread: function (name) {
    if (name === "defer32") return (code, a, b) => snanDeferOnMain(1, code, a, b);
    if (name === "defer")
      return (code, a, b) => BigInt("0x7ff0000000000000") | BigInt(snanDeferOnMain(0, code, a, b));
    return function () {
      throw new Error(
        "snan: a checked operation raised in an Emscripten thread, where no JavaScript caller can catch it. " +
          "Hand the value to the main thread, and unwrap it there",
      );
    };
  },

  // A throw skips the code that pops the stack. Only on the way in is it known how much JavaScript has taken.
  $snanGuard__deps: snanStackFunctions,
  $snanGuard: function (call) {
    return function () {
      const top = stackSave();
      try {
        return call.apply(this, arguments);
      } catch (error) {
        // Emscripten itself throws a string or a number, to leave with the stack as it is.
        if (typeof error === "object") stackRestore(top);
        throw error;
      }
    };
  },

  $snanStart__deps: ["$snanGuard", "$snanRefuse"],
  $snanStart__postset: function () {
    addAtInit("snanStart();");
  },
  $snanStart: function () {
    if (typeof ENVIRONMENT_IS_PTHREAD !== "undefined" && ENVIRONMENT_IS_PTHREAD) return;
    if (!Module["snan"]) snanRefuse();
    for (const name of Object.keys(Module)) {
      const call = Object.getOwnPropertyDescriptor(Module, name).value;
      if (typeof call !== "function" || !/^_[A-Za-z]|^ccall$/.test(name)) continue;
      const guarded = snanGuard(call);
      // An older release sets each export again at its first call.
      Object.defineProperty(Module, name, {
        get: () => guarded,
        set: () => {},
        enumerable: true,
        configurable: true,
      });
    }
    if (typeof ccall === "function") ccall = snanGuard(ccall);
    if (typeof embind__requireFunction === "function") {
      const find = embind__requireFunction;
      embind__requireFunction = (...args) => snanGuard(find(...args));
    }
  },
});
// biome-ignore-end lint/complexity: as above
