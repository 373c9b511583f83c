import { threadWide } from "../core/thread-wide.js";

/** The functions that `link` has made. The tracer must not wrap them, or an origin would start in its wrapper. */
export const linkedImports: WeakSet<object> = /* @__PURE__ */ threadWide(
  "linked imports",
  () => new WeakSet(),
);
