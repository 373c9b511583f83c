import { createRequire } from "node:module";
import { noteCaveat } from "../../../trace/runtime/gaps.js";
import { intercept } from "../../../trace/runtime/intercept.js";

const CAVEAT =
  "V8's coverage figures are off under tracing, as they count rewritten code; measure them untraced.";

export function noteCoverage(): void {
  if (process.env.NODE_V8_COVERAGE) noteCaveat(CAVEAT);
  if (!process.features.inspector) return;
  const { Session } = createRequire(import.meta.url)("node:inspector");
  intercept(Session.prototype, "post", (post, session, args) => {
    if (args[0] === "Profiler.startPreciseCoverage") noteCaveat(CAVEAT);
    return Reflect.apply(post, session, args);
  });
}
