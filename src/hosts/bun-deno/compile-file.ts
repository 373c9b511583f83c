// Compiles the markers of a file that Bun or Deno is loading. The parser is loaded at the first file that needs it.
import { mayHaveMarker } from "../../markers/detect.js";
import type * as Rewriter from "../node/loading/rewriter.js";
import { settingsText } from "../shared/manifests.js";
import { requirePrivately } from "../shared/private-require.js";
import { noteInRun } from "../shared/standing.js";

/** Types and JSX stay, for the engine to remove. Gives `undefined` where there is no marker. */
export function compileFile(code: string, file: string, isEsm?: boolean): string | undefined {
  if (!mayHaveMarker(code) && !settingsText(file)) return undefined;
  const { rewrite } = requirePrivately<typeof Rewriter>("../node/loading/rewriter.cjs", import.meta.url);
  // Bun reads no map of a plugin's.
  const hasNoMap = "Bun" in globalThis;
  const outcome = rewrite({
    code,
    file,
    isTraced: false,
    isScript: false,
    isEsm,
    hasNoMap,
    types: undefined,
  });
  noteInRun(outcome.standing, file);
  return outcome.code;
}
