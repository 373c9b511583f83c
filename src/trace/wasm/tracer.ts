// The imports of a rewritten module: they turn a site's number into a birth.
import type { TraceMap } from "@jridgewell/trace-mapping";
import { registry } from "../../core/registry/registry.js";
import { compileModule, exportsOf } from "../../engine/load.js";
import { base64 } from "../../generated/tracer.js";
import { recordBirth } from "../runtime/birth.js";
import type { ModuleInfo } from "./module.js";
import type { CodeSite } from "./rewrite.js";
import { createSites } from "./sites.js";

let module: WebAssembly.Module | undefined;

export function createTracer(
  name: string,
  info: ModuleInfo,
  codeSites: readonly CodeSite[],
  map: TraceMap | undefined,
): WebAssembly.ModuleImports {
  const { siteOf } = createSites(name, info, codeSites, map);

  function record(boundary: typeof birth32 | typeof birth64, id: number, operands: number[]): void {
    recordBirth(siteOf(id, boundary), operands.slice(0, codeSites[id].arithmetic.arity), boundary);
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
