// Says where in the source each instruction of a module is.
import type { TraceMap } from "@jridgewell/trace-mapping";
import { siteAt } from "../runtime/birth.js";
import type { Site } from "../runtime/state.js";
import { functionNames, type ModuleInfo } from "./module.js";
import type { CodeSite } from "./rewrite.js";
import { sourcePlace } from "./source-place.js";

/** One in `assembly/modules/tracer.ts`, and the helper in the rewritten module. */
const HIDDEN_FRAMES = 2;

export function createSites(
  name: string,
  info: ModuleInfo,
  codeSites: readonly CodeSite[],
  map: TraceMap | undefined,
): (id: number) => Site {
  const sites = new Map<number, Site>();
  let names: Map<number, string> | undefined;

  function openSite(id: number): Site {
    const { functionIndex, offset, arithmetic } = codeSites[id];
    names ??= functionNames(info);
    const source = map && sourcePlace(codeSites[id], map);
    const place = {
      ...(source?.position ?? { file: name, line: null, column: null }),
      operation: arithmetic.name,
      function: names.get(functionIndex) ?? `function ${functionIndex}`,
      offset,
    };
    const site = siteAt(place, {
      generatedFile: name,
      note: source?.note,
      isNarrow: arithmetic.shape.name.startsWith("f32"),
      hiddenFrames: HIDDEN_FRAMES,
    });
    sites.set(id, site);
    return site;
  }

  return (id) => sites.get(id) ?? openSite(id);
}
