// The imports of a rewritten module: they turn a site's number into a birth.
import type { TraceMap } from "@jridgewell/trace-mapping";
import { registry } from "../../core/registry/registry.js";
import { compileModule, exportsOf } from "../../engine/load.js";
import { base64 } from "../../generated/tracer.js";
import { recordBirth, siteAt } from "../runtime/birth.js";
import type { Site } from "../runtime/state.js";
import { functionNames, type ModuleInfo } from "./module.js";
import type { CodeSite } from "./rewrite.js";
import { sourcePlace } from "./source-place.js";

/** One in `assembly/modules/tracer.ts`, and the helper in the rewritten module. */
const HIDDEN_FRAMES = 2;

let module: WebAssembly.Module | undefined;

export function createTracer(
  name: string,
  info: ModuleInfo,
  codeSites: readonly CodeSite[],
  map: TraceMap | undefined,
): WebAssembly.ModuleImports {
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

  function record(boundary: typeof birth32 | typeof birth64, id: number, operands: number[]): void {
    recordBirth(sites.get(id) ?? openSite(id), operands.slice(0, codeSites[id].arithmetic.arity), boundary);
  }

  function birth64(id: number, ...operands: number[]): bigint {
    record(birth64, id, operands);
    return registry().core.bits[0];
  }

  function birth32(id: number, ...operands: number[]): number {
    record(birth32, id, operands);
    return registry().core.words[2];
  }

  module ??= compileModule("tracer", base64);
  const settle = exportsOf<Record<string, WebAssembly.ImportValue>>(module, { tracer: { birth32, birth64 } });
  return {
    f32: settle.settleF32,
    f64: settle.settleF64,
    f32x4: settle.settleF32x4,
    f64x2: settle.settleF64x2,
  };
}
