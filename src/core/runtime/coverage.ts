// A file that `snan compile` has rewritten is all that a coverage tool can see, so its figures count snan's tests.
import { captureTrace, framesOf } from "../exceptions/stack.js";
import { threadWide } from "../thread-wide.js";

const IN_PACKAGE = /[\\/]node[_]modules[\\/]/;

/** Such a file calls this as it loads. The call is annotated as pure, so that a bundler drops it. */
export function $noteCoverage(): void {
  // Deno would ask for leave to read the variable.
  const isCounted =
    "__coverage__" in globalThis || (!("Deno" in globalThis) && globalThis.process?.env?.NODE_V8_COVERAGE);
  const caller = isCounted && framesOf(captureTrace($noteCoverage))?.split("\n")[0];
  if (!caller || IN_PACKAGE.test(caller)) return;
  threadWide("coverage notice", () => {
    console.warn(
      "snan: coverage is off for files that `snan compile` has rewritten. Measure them as built, with --import snan/operators.",
    );
    return true;
  });
}
