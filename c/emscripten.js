// The imports of snan.h, for `emcc --js-library`. The caller then writes `createModule({ snan: link({ ... }) })`.
if (!WASM_BIGINT) throw new Error("snan needs -sWASM_BIGINT, since a NaN crosses as a 64-bit integer");

// Newer releases have these in their library, and older ones in every module.
const snanStackFunctions = ["$stackSave", "$stackRestore"].filter((name) => name in LibraryManager.library);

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
    [symbol]: `=snanImport("${name}")`,
    [`${symbol}__deps`]: ["$snanImport"],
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
