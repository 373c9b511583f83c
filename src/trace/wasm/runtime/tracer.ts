// Makes the functions that a rewritten module imports, which record a birth or a use at a numbered site.
import type { TraceMap } from "@jridgewell/trace-mapping";
import { registry } from "../../../core/registry/registry.js";
import { spotText } from "../../model/records.js";
import { recordBirth, siteByCause } from "../../runtime/sites/births.js";
import { AS_INTEGER, type Event } from "../../runtime/sites/events.js";
import { noteBits } from "../../runtime/sites/fates.js";
import type { ModuleInfo } from "../binary/module.js";
import type { CodeSite } from "../rewrite/rewrite.js";
import { instantiateTracer } from "../tracer-module.js";
import { Floods } from "./floods.js";
import { createSites } from "./sites.js";

/** A conversion in a library may be placed at its caller, so its first uses are all heard. */
const USES_HEARD = 16;

export function createTracer(
  name: string,
  info: ModuleInfo,
  codeSites: readonly CodeSite[],
  map: TraceMap | undefined,
): WebAssembly.ModuleImports {
  const sites = createSites(name, info, codeSites, map);
  const useCounts = new Map<number, number>();
  const useEvents = new Map<string, Event>();

  function record(boundary: typeof birth32 | typeof birth64, id: number, given: number[]): void {
    const operands = given.slice(0, codeSites[id].arithmetic.arity);
    const passesOn = operands.some(Number.isNaN);
    const site = siteByCause(sites.siteOf(id, boundary), passesOn);
    recordBirth(site, operands, boundary);
    if (!sites.isShared(id)) floods.delegate(id, passesOn, site, boundary === birth32);
  }

  function birth64(id: number, ...operands: number[]): bigint {
    record(birth64, id, operands);
    return registry().core.bits[0];
  }

  function birth32(id: number, ...operands: number[]): number {
    record(birth32, id, operands);
    return registry().core.words[2];
  }

  function eventAt(id: number): Event | undefined {
    const { functionIndex, offset, arithmetic } = codeSites[id];
    const scope = `${name} ${functionIndex}`;
    if (arithmetic.use === "guard") return { kind: "tested", scope };
    const isOrder = arithmetic.use === "order";
    if (isOrder && sites.isInMaths(id)) return undefined;
    const at = sites.spotOf(functionIndex, offset, use);
    const key = `${arithmetic.use} ${scope} ${spotText(at)}`;
    const event: Event = isOrder ? { kind: "compared", at, scope } : { ...AS_INTEGER, at };
    if (!useEvents.has(key)) useEvents.set(key, event);
    return useEvents.get(key);
  }

  function use(id: number, bits: bigint): boolean {
    const event = eventAt(id);
    if (event) noteBits(bits, event, use);
    const count = (useCounts.get(id) ?? 0) + 1;
    useCounts.set(id, count);
    floods.resetOnYield();
    return count >= USES_HEARD;
  }

  const settle = instantiateTracer({ birth32, birth64, use });
  settle.reserve(codeSites.length);
  const floods = new Floods(settle);
  return {
    f32: settle.settleF32,
    f64: settle.settleF64,
    f32x4: settle.settleF32x4,
    f64x2: settle.settleF64x2,
  };
}
