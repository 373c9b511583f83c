// Says where in the source each instruction of a module is.
import type { TraceMap } from "@jridgewell/trace-mapping";
import type { Boundary } from "../../core/exceptions/stack.js";
import { siteAt } from "../runtime/birth.js";
import type { Spot } from "../runtime/records.js";
import type { Site } from "../runtime/state.js";
import { functionNames, type ModuleInfo } from "./module.js";
import type { CodeSite } from "./rewrite.js";
import { sourcePlace } from "./source-place.js";

/** One in `assembly/modules/tracer.ts`, and the helper in the rewritten module. */
const HIDDEN_FRAMES = 2;

export interface Sites {
  /** The entry for a birth at this instruction. `boundary` is the function that the module called. */
  siteOf(id: number, boundary: Boundary): Site;
  /** Whether the entry depends on the caller, as in libm. */
  isShared(id: number): boolean;
  /** The place of a use. The offset is in the original module. */
  spotOf(functionIndex: number, offset: number, boundary: Boundary): Spot;
}

export function createSites(
  name: string,
  info: ModuleInfo,
  codeSites: readonly CodeSite[],
  map: TraceMap | undefined,
): Sites {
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

  return {
    siteOf: (id) => sites.get(id) ?? openSite(id),
    isShared: () => false,
    spotOf: () => ({ file: name, line: null, column: null }),
  };
}
